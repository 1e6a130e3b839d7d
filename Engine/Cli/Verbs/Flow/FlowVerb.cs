using System.CommandLine;

namespace Boxstep.Cli;

/// <summary>Minimum-cost flows, with any resources and fixed charges; maximum flows; assignments.</summary>
internal sealed class FlowVerb : Verb
{
    private readonly Argument<string> file;
    private readonly Option<string?> method, by;

    public FlowVerb()
        : base("flow", "Solve a minimum-cost flow, a maximum flow or an assignment",
            Takes.Driver | Takes.StartFrom | Takes.Export | Takes.Changes,
            "flow pipelines.min", "flow mains.max", "flow contracts.min --by price --solution plan.csv")
    {
        file = AddFile("FILE", "A DIMACS 'min' file, which may have r, u and f lines, or a 'max' or 'asn' file");
        method = Add(Options.Choice("--method", "The algorithm for the network [default: network-simplex]",
            "network-simplex", "out-of-kilter"));
        by = Add(Options.Choice("--by", "Price the resources, or share them out [default: chosen by the model]",
            "price", "resource"));
    }

    public override Answer Run(Invocation run)
    {
        var source = run.Source(file);
        var (problem, terminals) = Read(source);
        var network = problem.Network;
        var script = run.Changes is { } changes
            ? ChangeScript.ForNetwork(changes, network.NodeCount, network.ArcCount)
            : null;
        if (terminals is var (from, to))
            return SolveMaxFlow(run, network, from, to, script);
        var algorithm = run.Get(method) == "out-of-kilter" ? FlowMethod.OutOfKilter : FlowMethod.NetworkSimplex;
        var create = problem.ResourceCount + problem.ChargeCount == 0
            ? Plain(run, network, algorithm)
            : Constrained(run, problem, algorithm, source.Name);
        run.Export(() => WholeProgram(problem));
        return run.Solve(create, script);
    }

    private static (ConstrainedFlowProblem, (Node Source, Node Sink)?) Read(TextSource source)
    {
        using var text = new TextScanner(source);
        var reader = new DimacsReader(text);
        return (reader.Read(), reader.Terminals);
    }

    private Answer SolveMaxFlow(Invocation run, FlowNetwork network, Node source, Node sink, ChangeScript? script)
    {
        run.RefuseDriverOptions("for a maximum flow");
        if ((run.Get(method) ?? run.Get(by) ?? run.Get(Common.StartFrom)) is not null)
            throw new UsageException("--method, --by and --start-from have no meaning for a maximum flow");
        run.Export(() => MaxFlowJob.WholeProgram(network, source, sink));
        return run.Solve(() => new MaxFlowJob(script is null ? network : network.Clone(), source, sink, run), script);
    }

    private static Func<IJob> Plain(Invocation run, FlowNetwork network, FlowMethod algorithm)
    {
        run.RefuseDriverOptions("without resources or charges");
        var options = new FlowOptions { Method = algorithm, TimeLimit = run.TimeLimit };
        var start = run.ReadStart() is { } saved ? PlainFlowJob.StateIn(saved, network) : null;
        return () => new PlainFlowJob(run.Changes is null ? network : network.Clone(), options, start, run);
    }

    private Func<IJob> Constrained(Invocation run, ConstrainedFlowProblem problem, FlowMethod algorithm, string name)
    {
        var side = new SideArcs(problem);
        var direction = ConstrainedFlowSolver.DirectionFor(side, run.Get(by) switch
        {
            "price" => DecompositionDirection.Price,
            "resource" => DecompositionDirection.Resource,
            _ => DecompositionDirection.Automatic,
        });
        if (ConstrainedFlowSolver.Objection(side, direction) is { } objection)
            throw new UsageException($"{name}: {objection}");
        var start = run.ReadStart() is { } saved ? ConstrainedFlowJob.PointIn(saved, problem, direction) : null;
        return () => new ConstrainedFlowJob(Solver(run.Changes is null ? problem : problem.Clone()), start, run);

        ConstrainedFlowSolver Solver(ConstrainedFlowProblem own) =>
            new(own, run.DriverOptions) { Direction = direction, Method = algorithm };
    }

    private static LinearProgram WholeProgram(ConstrainedFlowProblem problem)
    {
        for (var arc = 0; arc < problem.Network.ArcCount; arc++)
        {
            if (problem.GetCharge(new(arc)) > 0 && double.IsInfinity(problem.Network.GetUpper(new(arc))))
                throw new UsageException($"--export needs a finite capacity on arc {arc + 1}, since it has a charge");
        }
        return problem.ToLinearProgram();
    }
}
