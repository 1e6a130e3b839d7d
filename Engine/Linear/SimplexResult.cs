using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>
/// The outcome of one simplex solve, with its proof. Later edits and solves do not change it, unless it is handed to
/// <see cref="SimplexSolver.Solve(SimplexResult, CancellationToken)"/> to be overwritten.
/// </summary>
/// <remarks>
/// Asking for what the outcome does not include throws <see cref="InvalidOperationException"/>. A handle that was not
/// in the program when it was solved gives <see cref="ArgumentException"/>.
/// </remarks>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class SimplexResult : IJsonObject
{
    /// <summary>Moving a value within its bounds by so little is not worth computing the activities again.</summary>
    private const double UnseenMove = 1e-9;

    // All by working variable, and scaled as the engine has them: a solve only copies, and a read converts.
    private double[] values = [];
    private double[] proof = [];
    private double[] units = [];
    private int[] variableOf = [];
    private int[] logicalOf = [];
    private int[] columnGenerations = [];
    private int[] rowGenerations = [];
    private HandleLabel?[] columnLabels = [];
    private HandleLabel?[] rowLabels = [];
    private double[] rowLowers = [];
    private double[] rowUppers = [];
    private HandleFamily? family;
    private (ProgramMirror? Mirror, long Version) rowBounds;
    private (ProgramMirror? Mirror, long Version) handles;
    private (ProgramMirror? Mirror, long Version) layout;
    private int costSign;
    private double objective;

    internal SimplexResult()
    {
    }

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; private set; }

    /// <summary>The work that it took.</summary>
    public SimplexStatistics Statistics { get; internal set; }

    /// <summary>
    /// Whether there is a feasible point: always if optimal or unbounded, and sometimes after a stop.
    /// </summary>
    public bool HasSolution { get; private set; }

    /// <summary>The objective at the feasible point, with its constant.</summary>
    public double Objective => HasSolution ? objective : throw Lacks("feasible point");

    /// <summary>The variable's value at the feasible point.</summary>
    public double Value(Variable variable) => Primal(IndexOf(variable));

    /// <summary>The expression's value at the feasible point.</summary>
    public double Value(LinearExpression expression) =>
        HasSolution ? expression.Evaluate(Value) : throw Lacks("feasible point");

    /// <summary>How far the constraint's left-hand side is from the nearer of its bounds.</summary>
    public double Slack(Constraint constraint) =>
        RowSlack.Of(Activity(constraint), rowLowers[constraint.Slot], rowUppers[constraint.Slot]);

    /// <summary>The value of the constraint's left-hand side at the feasible point.</summary>
    public double Activity(Constraint constraint) => Primal(IndexOf(constraint));

    /// <summary>
    /// At an optimum, the rate at which the objective changes as the constraint's binding bound rises.
    /// </summary>
    public double Dual(Constraint constraint) => Marginal(IndexOf(constraint));

    /// <summary>At an optimum, the variable's cost less the dual values times its column.</summary>
    public double ReducedCost(Variable variable) => Marginal(IndexOf(variable));

    /// <summary>
    /// For an infeasible program, the constraint's weight y in a proof. A positive weight takes the lower bound and a
    /// negative one the upper, and the weighted sum of those bounds is more than yᵀA x can be within the bounds on x.
    /// All weights are zero if some lower bound is above its own upper bound.
    /// </summary>
    public double FarkasRay(Constraint constraint)
    {
        var j = IndexOf(constraint);
        return Status == SolveStatus.Infeasible ? proof[j] / units[j] : throw Lacks("Farkas ray");
    }

    /// <summary>
    /// For an unbounded program, the variable's part in a direction along which the feasible point stays feasible and
    /// the objective improves without end.
    /// </summary>
    public double UnboundedRay(Variable variable)
    {
        var j = IndexOf(variable);
        return Status == SolveStatus.Unbounded ? proof[j] * units[j] : throw Lacks("unbounded ray");
    }

    /// <summary>The status with the objective, or with the variables of an unbounded ray.</summary>
    public override string ToString() => Status == SolveStatus.Unbounded
        ? $"{Status} along {ProgramText.Sum(Variables().Select(x => (x, UnboundedRay(x))))}"
        : ResultText.Of(Status, HasSolution ? objective : null);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Status), Status), (nameof(HasSolution), HasSolution),
        (nameof(Objective), HasSolution ? objective : null),
        ("Variables", Variables().Select(x => new (string, object?)[]
        {
            ("Name", x.ToString()), (nameof(Value), HasSolution ? Value(x) : null),
            (nameof(ReducedCost), Status == SolveStatus.Optimal ? ReducedCost(x) : null),
            (nameof(UnboundedRay), Status == SolveStatus.Unbounded ? UnboundedRay(x) : null),
        })),
        ("Constraints", Constraints().Select(row => new (string, object?)[]
        {
            ("Name", row.ToString()), (nameof(Activity), HasSolution ? Activity(row) : null),
            (nameof(Dual), Status == SolveStatus.Optimal ? Dual(row) : null),
            (nameof(FarkasRay), Status == SolveStatus.Infeasible ? FarkasRay(row) : null),
        })),
        (nameof(Statistics), Statistics),
    ];

    internal void Fill(
        SolveStatus status, bool isFeasible, bool isClamped, LinearProgram source, ProgramMirror mirror,
        SimplexEngine engine)
    {
        var (solution, count) = (engine.Solution, engine.Solution.Program.VariableCount);
        (Status, HasSolution, family, costSign) = (status, isFeasible, source.Family, mirror.CostSign);
        if (layout != (mirror, mirror.Layout))
        {
            layout = (mirror, mirror.Layout);
            Copy(solution.Program.Unit.AsSpan(0, count), ref units);
            Copy(solution.Program.LogicalOf.AsSpan(0, solution.Program.RowCount), ref logicalOf);
            Copy(mirror.VariableOf, ref variableOf);
        }

        if (handles != (mirror, Roster.VersionOf(source)))
        {
            handles = (mirror, Roster.VersionOf(source));
            Copy(source.Columns.Generations, ref columnGenerations);
            Copy(source.Rows.Generations, ref rowGenerations);
            Copy(source.Columns.Labels, ref columnLabels);
            Copy(source.Rows.Labels, ref rowLabels);
        }

        if (rowBounds != (mirror, source.Rows.Version))
        {
            rowBounds = (mirror, source.Rows.Version);
            Copy(source.Rows.Lowers, ref rowLowers);
            Copy(source.Rows.Uppers, ref rowUppers);
        }

        if (HasSolution)
        {
            var x = solution.Values.Values.AsSpan(0, count);
            Copy(x, ref values);
            var isMoved = status == SolveStatus.Optimal && isClamped && engine.LargestViolation > 0 && Clamp(solution);
            if (isMoved || engine.WasRefined)
                CorrectActivities(solution.Program);
            objective = costSign * VectorKernels.Dot(values.AsSpan(0, count), solution.Program.TrueCost)
                + source.ObjectiveConstant;
            if (!double.IsFinite(objective))
                (Status, HasSolution) = (SolveStatus.Stalled, false);
        }

        Growth.Ensure(ref proof, count);
        engine.WriteProof(status, proof.AsSpan(0, count));
    }

    /// <summary>Withdraws the claim to a proof, and keeps the feasible point.</summary>
    internal void Stop(SolveStatus status) => Status = status;

    /// <summary>Moves the basic values within their bounds, as the last check has seen them.</summary>
    /// <returns>Whether a move is large enough to show in an activity.</returns>
    private bool Clamp(BasicSolution solution)
    {
        var (working, x, largestMove) = (solution.Program, values, 0.0);
        var (lower, upper) = (working.TrueLower, working.TrueUpper);
        foreach (var j in solution.Basis.Variables)
        {
            var inside = Branchless.Min(Branchless.Max(x.At(j), lower.At(j)), upper.At(j));
            (largestMove, x.At(j)) = (Branchless.Max(largestMove, Math.Abs(inside - x.At(j))), inside);
        }

        return largestMove * working.UnitSpread > UnseenMove;
    }

    /// <summary>A row's variable is its activity, and its own entry in the row is −1.</summary>
    private void CorrectActivities(WorkingProgram working)
    {
        for (var row = 0; row < working.RowCount; row++)
        {
            var (residual, size) = working.Matrix.Row(row).DotWithSize(values);
            values[working.LogicalOf[row]] += Math.Abs(residual) > OptimalityCheck.RowRounding * size ? residual : 0;
        }
    }

    private static void Copy<T>(ReadOnlySpan<T> source, ref T[] target)
    {
        Growth.Ensure(ref target, source.Length);
        source.CopyTo(target);
        target.AsSpan(source.Length).Clear();
    }

    private static bool Holds(int[] generations, int slot, int generation) =>
        slot < generations.Length && generations[slot] == generation;

    private IEnumerable<Variable> Variables() =>
        Handles(columnGenerations, columnLabels, (label, slot, generation) => new Variable(label, slot, generation));

    private IEnumerable<Constraint> Constraints() =>
        Handles(rowGenerations, rowLabels, (label, slot, generation) => new Constraint(label, slot, generation));

    private IEnumerable<T> Handles<T>(int[] generations, HandleLabel?[] labels, Func<HandleLabel, int, int, T> make) =>
        Enumerable.Range(0, generations.Length).Where(slot => int.IsOddInteger(generations[slot]))
            .Select(slot => make(labels.ElementAtOrDefault(slot) ?? family!.Nameless, slot, generations[slot]));

    // Adding zero turns −0 into 0.
    private double Primal(int j) => HasSolution ? values[j] * units[j] + 0.0 : throw Lacks("feasible point");

    private double Marginal(int j) =>
        Status == SolveStatus.Optimal ? costSign * proof[j] / units[j] + 0.0 : throw Lacks("dual solution");

    private int IndexOf(Variable variable) =>
        variable.Label?.Family == family && Holds(columnGenerations, variable.Slot, variable.Generation)
            ? variableOf[variable.Slot]
            : throw Roster.Stranger(variable, nameof(variable));

    private int IndexOf(Constraint constraint) =>
        constraint.Label?.Family == family && Holds(rowGenerations, constraint.Slot, constraint.Generation)
            ? logicalOf[constraint.Slot]
            : throw Roster.Stranger(constraint, nameof(constraint));

    private InvalidOperationException Lacks(string what) => new($"The result holds no {what}: its status is {Status}.");
}
