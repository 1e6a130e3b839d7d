namespace Boxstep.Cli;

/// <summary>A linear program on the simplex solver, with its changes and its answer.</summary>
/// <param name="start">The variables' statuses, then the constraints', where known; null for a cold start.</param>
internal sealed class SimplexJob(
    LinearProgram program, SimplexOptions options, BasisStatus?[]? start, Invocation run) : ProgramJob(program)
{
    private SimplexSolver solver = null!;
    private SimplexResult result = null!;

    private double? Objective => result.HasSolution && result.Status != SolveStatus.Unbounded ? result.Objective : null;

    /// <summary>Whether the tables of an optimum have the ranges of costs and right-hand sides.</summary>
    public bool HasRanging { get; init; }

    public static BasisStatus?[] ReadBasis(SavedSolution saved, string[] columns, string[] rows)
    {
        var statuses = Enum.GetValues<BasisStatus>().ToDictionary(Spell, StringComparer.OrdinalIgnoreCase);
        string?[] texts =
        [
            .. saved.Texts("variables", "basis", columns.Length, j => columns[j]),
            .. saved.Texts("constraints", "basis", rows.Length, i => rows[i]),
        ];
        return Array.ConvertAll<string?, BasisStatus?>(texts, text =>
            text is null ? null
            : statuses.TryGetValue(text.Trim(), out var status) ? status
            : throw saved.Error($"{TextScanner.Quote(text)} is none of {string.Join(", ", statuses.Keys)}"));
    }

    public override void Solve()
    {
        solver = new SimplexSolver(Model, options);
        for (var k = 0; k < start?.Length; k++)
        {
            if (start[k] is not { } status)
                continue;
            if (k < Columns.Count)
                solver.SetBasisStatus(Columns[k], status);
            else
                solver.SetBasisStatus(Rows[k - Columns.Count], status);
        }
        result = solver.Solve(null, run.PivotProgress, run.Token);
    }

    public override Answer Describe() => new Answer(result.Status)
    {
        Problem = Size,
        Objective = Objective,
        Bound = result.Status == SolveStatus.Optimal ? DualObjective() : null,
        Pivots = result.Statistics.Pivots,
        Tables = Tables,
    }.WithConflict(run, FindConflict).WithRay(Columns, result.UnboundedRay);

    public override Resolve SolveAgain()
    {
        solver.Solve(result, run.PivotProgress, run.Token);
        return new Resolve(result.Status, Objective, result.Statistics.Pivots);
    }

    private static string Spell(BasisStatus status) => Spelling.Words(status.ToString(), '-');

    private ProgramConflict FindConflict(TimeSpan? limit)
    {
        solver.Options = options with { TimeLimit = limit };
        var conflict = solver.FindConflict(run.Token);
        solver.Options = options;
        return conflict;
    }

    /// <summary>
    /// The bound that the duals prove: each dual times the bound that its sign selects. A dual within the tolerance of
    /// zero may have either sign, and select a bound that is far off or missing, so it takes the solution's value.
    /// </summary>
    private double DualObjective()
    {
        var sign = Model.Sense == Sense.Minimize ? 1 : -1;
        return Model.ObjectiveConstant
            + Columns.Sum(x => Term(result.ReducedCost(x), Model.GetLower(x), Model.GetUpper(x), result.Value(x)))
            + Rows.Sum(r => Term(result.Dual(r), Model.GetLower(r), Model.GetUpper(r), result.Activity(r)));

        double Term(double dual, double lower, double upper, double value)
        {
            var bound = sign * dual > 0 ? lower : upper;
            return dual * (Math.Abs(dual) <= options.DualTolerance || double.IsInfinity(bound) ? value : bound);
        }
    }

    private SolutionTable[] Tables()
    {
        var (variables, constraints) = Tabulate(
            result.Status, result.HasSolution, new(result.Value, result.ReducedCost, result.UnboundedRay),
            new(result.Activity, result.Dual, result.FarkasRay));
        if (HasRanging && result.Status == SolveStatus.Optimal)
        {
            var (costs, sides) = (Columns.ConvertAll(solver.CostRange), Rows.ConvertAll(solver.BoundRange));
            variables.Add("costFrom", j => costs[j].Lower).Add("costTo", j => costs[j].Upper);
            constraints.Add("rhsFrom", i => sides[i].Lower).Add("rhsTo", i => sides[i].Upper);
        }

        return
        [
            variables.Add("basis", j => Spell(solver.GetBasisStatus(Columns[j]))),
            constraints.Add("basis", i => Spell(solver.GetBasisStatus(Rows[i]))),
        ];
    }
}
