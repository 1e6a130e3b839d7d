using System.CommandLine;

namespace Boxstep.Cli;

/// <summary><c>boxstep multiflow</c>: a multicommodity flow.</summary>
internal sealed class MultiflowVerb : Verb
{
    private readonly Argument<string> file;

    public MultiflowVerb()
        : base(
            "multiflow", "Route commodities at least cost over shared capacities",
            Takes.Driver | Takes.StartFrom | Takes.Export, "multiflow freight.txt --solution routes.csv",
            "multiflow freight.txt --export freight.mps") =>
        file = AddFile("FILE", "Arcs and commodities, in Larsson and Yuan's format");

    public override Answer Run(Invocation run)
    {
        var problem = MultiflowFile.Read(run.Source(file));
        var start = RoutingAnswer.ReadStart(run, "arcs", problem.Graph.ArcCount);
        run.Export(problem.ToLinearProgram);
        return run.Solve(
            () => new MultiflowSolver(problem, run.DriverOptions).Solve(start, run.Progress, run.Token),
            result => RoutingAnswer.Of(result, problem.Graph, problem.Commodities, "arcs", node => node + 1));
    }
}
