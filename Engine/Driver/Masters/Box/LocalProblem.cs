using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Step 2b: the maximum of the model over the box, found through its dual (3.6) on one simplex basis that is kept
/// throughout. A new cut is a new column, and a move of the box is a change of costs.
/// <code>
/// min   Σ fᵏλₖ + Σ pʲμⱼ + Σ (upperᵢ δᵢ⁺ - lowerᵢ δᵢ⁻)
/// s.t.  δ⁺ - δ⁻ - Σ gᵏλₖ - Σ qʲμⱼ = c,    Σ λₖ = w for each component,    λ, μ, δ ≥ 0
/// </code>
/// </summary>
internal sealed class LocalProblem
{
    private readonly BoxstepProblem problem;
    private readonly Bundle bundle;
    private readonly double sign;
    private readonly LocalSimplex simplex;
    private readonly CoordinateRows rows;
    private readonly LazyCoordinates lazy;
    private readonly CutColumns cutColumns;
    private readonly ExplicitColumns explicitColumns;
    private readonly AggregateCut aggregate;
    private readonly double[] fixedSlope;
    private readonly List<WeightedCut> weights = [];
    private readonly List<WeightedCut> terms = [];

    public LocalProblem(
        BoxstepProblem problem, Bundle bundle, CoordinateScales scales, double sign, ReadOnlySpan<double> anchor,
        Precision precision)
    {
        (this.problem, this.bundle, this.sign, Precision) = (problem, bundle, sign, precision);
        var program = new LinearProgram { HugeBound = double.PositiveInfinity };
        var solver = new SimplexSolver(program);
        rows = new CoordinateRows(program, anchor, precision);
        (simplex, lazy) = (new LocalSimplex(solver, rows, precision), new LazyCoordinates(problem, rows));
        cutColumns = new CutColumns(bundle, rows, solver, precision);
        explicitColumns = new ExplicitColumns(problem, rows, program);
        aggregate = new AggregateCut(problem, scales, precision);
        fixedSlope = new double[anchor.Length];
        Point = new double[anchor.Length];
    }

    public Precision Precision { get; }

    /// <summary>The paper's ŷ.</summary>
    public double[] Point { get; }

    /// <summary>The paper's σ̂; +∞ while a component has no cut.</summary>
    public double Value { get; private set; }

    /// <summary>
    /// What the weights prove about all of Y. It equals <see cref="Value"/> when the box does not bind. After
    /// <see cref="SolveStatus.Infeasible"/> it is -∞ if Y is empty, and +∞ if only the box is known to miss Y.
    /// </summary>
    public double Bound { get; private set; }

    /// <summary>What rounding, and the slopes that count as zero, may add to <see cref="Bound"/>.</summary>
    public double BoundError { get; private set; }

    /// <summary>Whether a larger box might give a better answer.</summary>
    public bool BoxBinds => Bound > Value;

    /// <summary>The oracle's cuts that have weight.</summary>
    public ReadOnlySpan<WeightedCut> Weights => CollectionsMarshal.AsSpan(weights);

    /// <summary>The slope of the weighted sum of the cuts.</summary>
    public ReadOnlySpan<double> Slope => aggregate.Slope;

    public long Pivots => simplex.Pivots;

    public Multipliers CopyMultipliers() => new(problem, sign, Weights, CollectionsMarshal.AsSpan(terms));

    public static bool IsSolved(SolveStatus status) => status is SolveStatus.Optimal or SolveStatus.Infeasible;

    /// <summary>Takes the settings of one solve of the driver.</summary>
    public void Begin(double valueScale, bool prefersPrimal)
    {
        aggregate.ValueScale = valueScale;
        simplex.PrefersPrimal |= prefersPrimal;
    }

    public void LimitPivots(long? pivotsLeft) => simplex.LimitPivots(pivotsLeft);

    /// <returns>Optimal; Infeasible if no point of the box satisfies the cuts and rows; or why it stopped.</returns>
    public SolveStatus Solve(Box box, Deadline deadline)
    {
        UpdateProgram(box);
        bundle.Round++;

        var status = SolveDual(box, deadline);
        while (IsSolved(status) && lazy.FollowSlope(box, aggregate) is { Count: > 0 } added)
        {
            simplex.StartRows(added, i => aggregate.SlopeSign(i) > 0);
            status = SolveDual(box, deadline);
        }
        if (!IsSolved(status))
            return status;

        ReadValueAndBound(status, box);
        lazy.CountSlackRounds(box, Point, aggregate);
        SummedCuts.Expand(weights);
        return status;
    }

    /// <summary>Brings the rows in step with the box, and the columns with the cuts and the explicit parts.</summary>
    private void UpdateProgram(Box box)
    {
        var added = lazy.FollowBox(box);
        for (var i = 0; i < fixedSlope.Length; i++)
            fixedSlope[i] = sign * problem.Linear[i];
        cutColumns.Update(fixedSlope);
        explicitColumns.Update();
        if (!simplex.HasBasis)
            simplex.StartRows(added, i => fixedSlope[i] > 0);
    }

    private void ReadValueAndBound(SolveStatus status, Box box)
    {
        BoundError = 0;
        if (status == SolveStatus.Infeasible)
        {
            Value = aggregate.ValueAt(Point);
            Bound = aggregate.IsNegativeThroughout(Point) ? double.NegativeInfinity : double.PositiveInfinity;
        }
        else
        {
            Value = cutColumns.IsComplete ? aggregate.ValueAt(Point) : double.PositiveInfinity;
            Bound = Value + aggregate.RiseFrom(Point);
            BoundError = double.IsFinite(Bound) ? aggregate.ErrorAt(Point, box.Extent) : 0;
        }
    }

    private SolveStatus SolveDual(Box box, Deadline deadline)
    {
        rows.Set(box, fixedSlope);
        var result = simplex.Solve(fixedSlope, deadline);
        weights.Clear();
        terms.Clear();
        switch (result.Status)
        {
            case SolveStatus.Optimal:
                rows.ReadPoint(result, box, Point);
                cutColumns.ReadWeights(result, weights);
                aggregate.Reset(sign, explicitColumns.Constant);
                break;
            case SolveStatus.Unbounded:
                box.Center.CopyTo(Point, 0);
                cutColumns.ReadRay(result, weights);
                aggregate.Reset(0, 0);
                break;
            default:
                // The walls make the dual feasible, so only rounding can say otherwise.
                return result.Status == SolveStatus.Infeasible ? SolveStatus.Stalled : result.Status;
        }
        explicitColumns.ReadAmounts(result, terms);
        aggregate.Add(Weights, mayCancel: result.Status == SolveStatus.Optimal);
        aggregate.Add(CollectionsMarshal.AsSpan(terms));
        if (result.Status == SolveStatus.Optimal)
            aggregate.TightenAtWalls(Point, box);
        else
            aggregate.ScaleToRay();
        return result.Status == SolveStatus.Optimal ? SolveStatus.Optimal : SolveStatus.Infeasible;
    }
}
