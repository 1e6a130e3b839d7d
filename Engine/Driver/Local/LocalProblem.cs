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
    /// <summary>After so many rounds with its slope against its bound, a coordinate gives up its row.</summary>
    private const int RoundsUntilLazy = 3;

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

    private readonly BoxstepProblem problem;
    private readonly Bundle bundle;
    private readonly double sign;
    private readonly SimplexSolver solver;
    private readonly CoordinateRows rows;
    private readonly CutColumns cutColumns;
    private readonly ExplicitColumns explicitColumns;
    private readonly WeightedSum sum;
    private readonly double[] fixedSlope;
    private readonly int[] slackRounds;
    private readonly List<int> wanted = [];
    private readonly List<WeightedCut> weights = [];
    private readonly List<WeightedCut> terms = [];
    private SimplexResult? result;

    public LocalProblem(
        BoxstepProblem problem, Bundle bundle, double sign, ReadOnlySpan<double> anchor, Precision precision)
    {
        (this.problem, this.bundle, this.sign, Precision) = (problem, bundle, sign, precision);
        var program = new LinearProgram { HugeBound = double.PositiveInfinity };
        solver = new SimplexSolver(program, Options);
        rows = new CoordinateRows(program, anchor, precision);
        cutColumns = new CutColumns(bundle, rows, solver, precision);
        explicitColumns = new ExplicitColumns(problem, rows, program);
        sum = new WeightedSum(problem, precision);
        fixedSlope = new double[anchor.Length];
        slackRounds = new int[anchor.Length];
        Point = new double[anchor.Length];
    }

    public Precision Precision { get; }

    /// <summary>The size below which a value counts as zero.</summary>
    public double ValueScale { set => sum.ValueScale = value; }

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

    public long Pivots { get; private set; }

    /// <summary>The count of <see cref="Pivots"/> at which a solve stops.</summary>
    public long? PivotLimit { get; set; }

    public Multipliers CopyMultipliers() => new(problem, sign, Weights, CollectionsMarshal.AsSpan(terms));

    public static bool IsSolved(SolveStatus status) => status is SolveStatus.Optimal or SolveStatus.Infeasible;

    /// <returns>Optimal; Infeasible if no point of the box satisfies the cuts and rows; or why it stopped.</returns>
    public SolveStatus Solve(Box box, Deadline deadline)
    {
        UpdateProgram(box);
        bundle.Round++;

        var status = SolveDual(box, deadline);
        while (IsSolved(status) && ActivateWhere(i => !rows.IsActive(i) && WantsToMove(i, box)))
        {
            StartAtWalls(i => sum.Push(i) > 0);
            status = SolveDual(box, deadline);
        }
        if (!IsSolved(status))
            return status;

        ReadValueAndBound(status, box);
        CountSlackRounds(box);
        SummedCuts.Expand(weights);
        return status;
    }

    /// <summary>Brings the rows in step with the box, and the columns with the cuts and the explicit parts.</summary>
    private void UpdateProgram(Box box)
    {
        rows.Deactivate(i => slackRounds[i] >= RoundsUntilLazy && box.Center[i] == rows.Anchor[i]);
        ActivateWhere(i => !rows.IsActive(i) && !RestsAtBound(i, box));
        for (var i = 0; i < fixedSlope.Length; i++)
            fixedSlope[i] = sign * problem.Linear[i];
        cutColumns.Update(fixedSlope);
        explicitColumns.Update();
        if (result is null)
            StartAtWalls(i => fixedSlope[i] > 0);
    }

    /// <summary>
    /// Among thousands of tied cuts the dual method wanders for ten times the pivots that the primal one takes, so the
    /// rows just added must not give it a turn.
    /// </summary>
    private void StartAtWalls(Predicate<int> rises)
    {
        if (bundle.IsFullOfTies)
            wanted.ForEach(i => rows.StartAtWall(solver, i, rises(i)));
    }

    private void ReadValueAndBound(SolveStatus status, Box box)
    {
        BoundError = 0;
        if (status == SolveStatus.Infeasible)
        {
            Value = sum.ValueAt(Point);
            Bound = sum.IsNegativeThroughout(Point) ? double.NegativeInfinity : double.PositiveInfinity;
        }
        else
        {
            Value = cutColumns.IsComplete ? sum.ValueAt(Point) : double.PositiveInfinity;
            Bound = Value + sum.RiseFrom(Point);
            BoundError = double.IsFinite(Bound) ? sum.ErrorAt(Point, box) : 0;
        }
    }

    private void CountSlackRounds(Box box)
    {
        foreach (var i in rows.Active)
        {
            var isSlack = Point[i] == rows.Anchor[i] && RestsAtBound(i, box) && sum.Push(i) != 0;
            slackRounds[i] = isSlack ? slackRounds[i] + 1 : 0;
        }
    }

    private SolveStatus SolveDual(Box box, Deadline deadline)
    {
        rows.Set(box, fixedSlope);
        result = Precision.IsStrict ? RunSimplex(StrictOptions, deadline)
            : bundle.IsFullOfTies ? SolveAmongTies(deadline)
            : RunSimplex(Options, deadline);
        if (result.Status == SolveStatus.Stalled && Precision.IsStrict)
            result = RunSimplex(LenientOptions, deadline);
        weights.Clear();
        terms.Clear();
        switch (result.Status)
        {
            case SolveStatus.Optimal:
                rows.ReadPoint(result, box, Point);
                cutColumns.ReadWeights(result, weights);
                sum.Reset(sign, explicitColumns.Constant);
                break;
            case SolveStatus.Unbounded:
                box.Center.CopyTo(Point, 0);
                cutColumns.ReadRay(result, weights);
                sum.Reset(0, 0);
                break;
            default:
                // The walls make the dual feasible, so only rounding can say otherwise.
                return result.Status == SolveStatus.Infeasible ? SolveStatus.Stalled : result.Status;
        }
        explicitColumns.ReadAmounts(result, terms);
        sum.Add(Weights, mayCancel: result.Status == SolveStatus.Optimal);
        sum.Add(CollectionsMarshal.AsSpan(terms));
        if (result.Status == SolveStatus.Optimal)
            sum.HeedWalls(Point, box);
        else
            sum.HeedRayLength();
        return result.Status == SolveStatus.Optimal ? SolveStatus.Optimal : SolveStatus.Infeasible;
    }

    /// <summary>
    /// Edits between solves can leave the basis primal infeasible. The dual method mends a few soon enough; after many,
    /// a new start from the walls is quicker.
    /// </summary>
    private SimplexResult SolveAmongTies(Deadline deadline)
    {
        result = RunSimplex(PrimalOptions with { PivotLimit = MendingPivots * rows.Active.Length }, deadline);
        if (result.Status != SolveStatus.IterationLimit || Pivots >= PivotLimit)
            return result;
        if (!result.HasSolution)
        {
            solver.ClearBasis();
            foreach (var i in rows.Active)
                rows.StartAtWall(solver, i, fixedSlope[i] > 0);
        }
        return RunSimplex(PrimalOptions, deadline);
    }

    private SimplexResult RunSimplex(SimplexOptions options, Deadline deadline)
    {
        solver.Options = PivotLimit - Pivots is { } left && !(options.PivotLimit < left)
            ? options with { PivotLimit = Math.Max(0, left) }
            : options;
        var outcome = solver.Solve(deadline, result);
        Pivots += outcome.Statistics.Pivots;
        return outcome;
    }

    private bool RestsAtBound(int i, Box box) =>
        rows.Anchor[i] == problem.Lower[i] ? box.Lower[i] == problem.Lower[i]
        : rows.Anchor[i] == problem.Upper[i] && box.Upper[i] == problem.Upper[i];

    private bool WantsToMove(int i, Box box) => sum.Push(i) switch
    {
        > 0 => box.Upper[i] > rows.Anchor[i],
        < 0 => box.Lower[i] < rows.Anchor[i],
        _ => false,
    };

    private bool ActivateWhere(Predicate<int> match)
    {
        wanted.Clear();
        for (var i = 0; i < Point.Length; i++)
        {
            if (match(i))
            {
                wanted.Add(i);
                slackRounds[i] = 0;
            }
        }
        rows.Activate(wanted);
        return wanted.Count > 0;
    }
}
