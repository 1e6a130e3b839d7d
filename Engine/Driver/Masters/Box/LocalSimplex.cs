namespace Boxstep;

/// <summary>Runs the simplex method on the local problem, with the method and tolerances that suit it.</summary>
internal sealed class LocalSimplex(SimplexSolver solver, CoordinateRows rows, Precision precision)
{
    /// <summary>A start from the walls takes about so many pivots for each row of a coordinate.</summary>
    private const long MendingPivots = 3;

    private static readonly SimplexOptions Options = new()
    {
        Presolve = false,
        Accuracy = SimplexAccuracy.WithinTolerances,
        PrimalTolerance = DriverTolerances.LocalProblem,
        DualTolerance = DriverTolerances.LocalProblem,
    };

    private static readonly SimplexOptions StrictOptions = Options with { Accuracy = SimplexAccuracy.Refined };

    private static readonly SimplexOptions PrimalOptions = Options with { Method = SimplexMethod.Primal };

    /// <summary>
    /// Far from the optimum, cuts can be so large that rounding alone exceeds the usual tolerance on their values. A
    /// rough point will do there, and the bound rests on the weights in any case.
    /// </summary>
    private static readonly SimplexOptions LenientOptions = Options with { DualTolerance = 1e-3 };

    private SimplexResult? result;
    private long? lastPivot;

    public long Pivots { get; private set; }

    public bool HasBasis => result is not null;

    /// <summary>See <see cref="MasterStart.PrefersPrimal"/>. It holds for as long as the basis.</summary>
    public bool PrefersPrimal { get; set; }

    public void LimitPivots(long? pivotsLeft) => lastPivot = Pivots + pivotsLeft;

    /// <summary>
    /// Among thousands of tied cuts the dual method takes ten times the pivots of the primal one. So new rows then
    /// start primal feasible, with a wall taking up their slope.
    /// </summary>
    public void StartRows(List<int> coordinates, Predicate<int> rises)
    {
        if (PrefersPrimal)
            coordinates.ForEach(i => rows.StartAtWall(solver, i, rises(i)));
    }

    /// <param name="fixedSlope">The right-hand side of the rows.</param>
    /// <param name="deadline">When to stop.</param>
    /// <returns>A result that the next call overwrites.</returns>
    public SimplexResult Solve(ReadOnlySpan<double> fixedSlope, Deadline deadline)
    {
        if (!precision.IsStrict)
            return PrefersPrimal ? SolveAmongTies(fixedSlope, deadline) : Run(Options, deadline);
        var strict = Run(StrictOptions, deadline);
        return strict.Status == SolveStatus.Stalled ? Run(LenientOptions, deadline) : strict;
    }

    /// <summary>
    /// Edits between solves can leave the basis primal infeasible. The dual method mends a few soon enough; after many,
    /// a new start from the walls is quicker.
    /// </summary>
    private SimplexResult SolveAmongTies(ReadOnlySpan<double> fixedSlope, Deadline deadline)
    {
        var mended = Run(PrimalOptions with { PivotLimit = MendingPivots * rows.Active.Length }, deadline);
        if (mended.Status != SolveStatus.IterationLimit || Pivots >= lastPivot)
            return mended;
        if (!mended.HasSolution)
        {
            solver.ClearBasis();
            foreach (var i in rows.Active)
                rows.StartAtWall(solver, i, fixedSlope[i] > 0);
        }

        return Run(PrimalOptions, deadline);
    }

    private SimplexResult Run(SimplexOptions options, Deadline deadline)
    {
        solver.Options = lastPivot - Pivots is { } left && !(options.PivotLimit < left)
            ? options with { PivotLimit = Math.Max(0, left) }
            : options;
        result = solver.Solve(deadline, result);
        Pivots += result.Statistics.Pivots;
        return result;
    }
}
