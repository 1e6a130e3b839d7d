namespace Boxstep.Cli;

/// <summary>A program on branch-and-cut, with its changes and its answer.</summary>
/// <param name="start">The variables' values, with NaN where one is not known; null for no start.</param>
internal sealed class MipJob(LinearProgram program, double[]? start, Invocation run) : ProgramJob(program)
{
    private MipSolver solver = null!;
    private MipResult result = null!;

    private double? Objective => result.HasSolution && result.Status != SolveStatus.Unbounded ? result.Objective : null;

    public override void Solve()
    {
        solver = new MipSolver(Model, new() { Gap = run.Gap, TimeLimit = run.TimeLimit, Threads = run.Threads });
        var progress = ProgressRelay.To(
            run.Progress,
            (MipProgress state) => new() { Objective = state.Objective, Bound = state.Bound, Nodes = state.Nodes });
        var known = start?.Zip(Columns).Where(pair => !double.IsNaN(pair.First));
        result = known is null
            ? solver.Solve(progress, run.Token)
            : solver.Solve(known.ToDictionary(pair => pair.Second, pair => pair.First), progress, run.Token);
    }

    public override Answer Describe() => new Answer(result.Status)
    {
        Problem = $"{Size}, {Summary.Count(Model.IntegerCount, "integer variable")}",
        Objective = Objective,
        Bound = double.IsFinite(result.Bound) ? result.Bound : null,
        Pivots = result.Statistics.Pivots,
        SearchNodes = result.Statistics.Nodes,
        Tables = Tables,
    }
    .WithConflict(run, limit => new MipSolver(Model, solver.Options with { TimeLimit = limit }).FindConflict(run.Token))
    .WithRay(Columns, RayOfRelaxation());

    public override Resolve SolveAgain()
    {
        if (Model.Constraints.Select(Model.Conditions.GetIndicator).OfType<Indicator>().Select(rule => rule.Binary)
            .Where(binary => Model.GetLower(binary) < 0 || Model.GetUpper(binary) > 1).ToList() is [var widened, ..])
        {
            throw new UsageException($"--changes: the indicator {widened} is no longer between 0 and 1");
        }

        result = solver.Solve(cancellationToken: run.Token);
        return new Resolve(result.Status, Objective, result.Statistics.Pivots);
    }

    /// <summary>
    /// An integer program is unbounded along a ray of its relaxation, unless a condition may stop that ray.
    /// </summary>
    private Func<Variable, double> RayOfRelaxation() =>
        result.Status == SolveStatus.Unbounded && Model.Conditions.Count == 0
        && new SimplexSolver(Model, new() { TimeLimit = run.TimeLimit }).Solve(run.Token) is var relaxed
        && relaxed.Status == SolveStatus.Unbounded
            ? relaxed.UnboundedRay
            : _ => 0;

    private SolutionTable[] Tables()
    {
        if (!result.HasSolution)
            return [];
        var names = new ProgramNames(Model);
        return
        [
            new SolutionTable("variables", Columns.Count, j => names[Columns[j]])
                .Add("value", j => result.Value(Columns[j])),
            new SolutionTable("constraints", Rows.Count, i => names[Rows[i]])
                .Add("value", i => result.Activity(Rows[i])),
        ];
    }
}
