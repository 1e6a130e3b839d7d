namespace Boxstep;

/// <summary>
/// The outcome of one simplex solve, with its proof. Later edits and solves do not change it, unless it is handed to
/// <see cref="SimplexSolver.Solve(SimplexResult, CancellationToken)"/> to be overwritten.
/// </summary>
/// <remarks>
/// Asking for what the outcome does not include throws <see cref="InvalidOperationException"/>. A handle that was not
/// in the program when it was solved gives <see cref="ArgumentException"/>.
/// </remarks>
public sealed class SimplexResult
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
    private LinearProgram? program;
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

    internal void Fill(
        SolveStatus status, bool isFeasible, bool isClamped, LinearProgram source, ProgramMirror mirror,
        SimplexEngine engine)
    {
        var (solution, count) = (engine.Solution, engine.Solution.Program.VariableCount);
        (Status, HasSolution, program, costSign) = (status, isFeasible, source, mirror.CostSign);
        if (layout != (mirror, mirror.Layout))
        {
            layout = (mirror, mirror.Layout);
            Copy(solution.Program.Unit.AsSpan(0, count), ref units);
            Copy(solution.Program.LogicalOf.AsSpan(0, solution.Program.RowCount), ref logicalOf);
            Copy(mirror.VariableOf, ref variableOf);
            Copy(source.Columns.Generations, ref columnGenerations);
            Copy(source.Rows.Generations, ref rowGenerations);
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

    private static ArgumentException Stranger(string noun) =>
        new($"The {noun} was not in the program when it was solved.", noun);

    // Adding zero turns −0 into 0.
    private double Primal(int j) => HasSolution ? values[j] * units[j] + 0.0 : throw Lacks("feasible point");

    private double Marginal(int j) =>
        Status == SolveStatus.Optimal ? costSign * proof[j] / units[j] + 0.0 : throw Lacks("dual solution");

    private int IndexOf(Variable variable) =>
        variable.Program == program && Holds(columnGenerations, variable.Slot, variable.Generation)
            ? variableOf[variable.Slot]
            : throw Stranger(nameof(variable));

    private int IndexOf(Constraint constraint) =>
        constraint.Program == program && Holds(rowGenerations, constraint.Slot, constraint.Generation)
            ? logicalOf[constraint.Slot]
            : throw Stranger(nameof(constraint));

    private InvalidOperationException Lacks(string what) => new($"The result holds no {what}: its status is {Status}.");
}
