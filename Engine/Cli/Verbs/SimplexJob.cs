namespace Boxstep.Cli;

/// <summary>A linear program on the simplex solver, with its changes and its answer.</summary>
/// <param name="start">The variables' statuses, then the constraints', where known; null for a cold start.</param>
internal sealed class SimplexJob(
    LinearProgram program, SimplexOptions options, BasisStatus?[]? start, CancellationToken token) : IWhatIf
{
    private readonly List<Variable> columns = [.. program.Variables];
    private readonly List<Constraint> rows = [.. program.Constraints];
    private SimplexSolver solver = null!;
    private SimplexResult result = null!;

    private double? Objective => result.HasSolution && result.Status != SolveStatus.Unbounded ? result.Objective : null;

    public static BasisStatus?[] ReadBasis(SavedSolution saved, string[] columns, string[] rows)
    {
        var statuses = Enum.GetValues<BasisStatus>().ToDictionary(Spell);
        string?[] texts =
        [
            .. saved.Texts("variables", "basis", columns.Length, j => columns[j]),
            .. saved.Texts("constraints", "basis", rows.Length, i => rows[i]),
        ];
        return Array.ConvertAll<string?, BasisStatus?>(texts, text =>
            text is null ? null
            : statuses.TryGetValue(text, out var status) ? status
            : throw saved.Error($"{TextScanner.Quote(text)} is none of {string.Join(", ", statuses.Keys)}"));
    }

    public void Solve()
    {
        solver = new SimplexSolver(program, options);
        for (var k = 0; k < start?.Length; k++)
        {
            if (start[k] is not { } status)
                continue;
            if (k < columns.Count)
                solver.SetStatus(columns[k], status);
            else
                solver.SetStatus(rows[k - columns.Count], status);
        }
        result = solver.Solve(token);
    }

    public Answer Describe() => new(result.Status)
    {
        Problem = $"{Summary.Count(rows.Count, "row")}, {Summary.Count(columns.Count, "column")}, "
            + Summary.Count(program.NonzeroCount, "nonzero"),
        Objective = Objective,
        Bound = result.Status == SolveStatus.Optimal ? DualObjective() : null,
        Pivots = result.Statistics.Pivots,
        Tables = Tables,
    };

    public void Apply(Change change)
    {
        switch (change.Kind)
        {
            case ChangeKind.Cost:
                program.SetCost(columns[change.Target], change.Value);
                break;
            case ChangeKind.Bounds:
                program.SetBounds(columns[change.Target], change.Lower, change.Upper);
                break;
            case ChangeKind.Range:
                program.SetBounds(rows[change.Target], change.Lower, change.Upper);
                break;
            case ChangeKind.Column:
                columns.Add(program.AddVariable(
                    change.Value, change.Lower, change.Upper, Pick(rows, change), change.Coefficients, change.Name));
                break;
            case ChangeKind.Row:
                rows.Add(program.AddConstraint(
                    change.Lower, change.Upper, Pick(columns, change), change.Coefficients, change.Name));
                break;
        }
    }

    public Resolve SolveAgain()
    {
        solver.Solve(result, token);
        return new Resolve(result.Status, Objective, result.Statistics.Pivots);
    }

    private static T[] Pick<T>(List<T> handles, Change change) => Array.ConvertAll(change.Indices, k => handles[k]);

    private static string Spell(BasisStatus status) => Spelling.Words(status.ToString(), '-');

    /// <summary>
    /// The bound that the duals prove: each dual times the bound that its sign selects. A dual within the tolerance of
    /// zero may have either sign, and select a bound that is far off or missing, so it takes the solution's value.
    /// </summary>
    private double DualObjective()
    {
        var sign = program.Sense == Sense.Minimize ? 1 : -1;
        return program.ObjectiveConstant
            + columns.Sum(x => Term(result.ReducedCost(x), program.GetLower(x), program.GetUpper(x), result.Value(x)))
            + rows.Sum(r => Term(result.Dual(r), program.GetLower(r), program.GetUpper(r), result.Activity(r)));

        double Term(double dual, double lower, double upper, double value)
        {
            var bound = sign * dual > 0 ? lower : upper;
            return dual * (Math.Abs(dual) <= options.DualTolerance || double.IsInfinity(bound) ? value : bound);
        }
    }

    private SolutionTable[] Tables()
    {
        var names = new ProgramNames(program);
        var variables = new SolutionTable("variables", columns.Count, j => names[columns[j]]);
        var constraints = new SolutionTable("constraints", rows.Count, i => names[rows[i]]);
        if (result.HasSolution)
        {
            variables.Add("value", j => result.Value(columns[j]));
            constraints.Add("value", i => result.Activity(rows[i]));
        }

        switch (result.Status)
        {
            case SolveStatus.Optimal:
                variables.Add("reducedCost", j => result.ReducedCost(columns[j]));
                constraints.Add("dual", i => result.Dual(rows[i]));
                break;
            case SolveStatus.Unbounded:
                variables.Add("ray", j => result.UnboundedRay(columns[j]));
                break;
            case SolveStatus.Infeasible:
                constraints.Add("ray", i => result.FarkasRay(rows[i]));
                break;
        }
        return
        [
            variables.Add("basis", j => Spell(solver.GetStatus(columns[j]))),
            constraints.Add("basis", i => Spell(solver.GetStatus(rows[i]))),
        ];
    }
}
