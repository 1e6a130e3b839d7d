namespace Boxstep;

/// <summary>
/// Section 6. With the resource rows A x ≤ b priced at y ≥ 0, the driver maximises the lower bound
/// v(y) = -b·y + min (c + Aᵀy)·x over the network's flows x. Each flow gives a cut, each cycle of negative cost and no
/// capacity limit a feasibility cut, and the weights of the cuts mix them into an optimal flow.
/// </summary>
/// <remarks>The driver sees each price as a multiple of a typical one, so the resources' units do not matter.</remarks>
internal sealed class PriceDirection : FlowDecomposition
{
    /// <summary>The first box, as a share of a typical price: without a start, and with one.</summary>
    private const double ColdBox = 0.06, WarmBox = 0.03;

    /// <summary>Prices that rise past so many times a typical one suggest that no flow is feasible.</summary>
    private const double SuspectPrice = 1e4;

    /// <summary>The rounding error of a flow, as a share of the largest.</summary>
    private const double FlowNoise = 1e-15;

    private readonly BoxstepDriver driver;
    private readonly double[] pricedIn, uses, scales;
    private readonly List<SparseFlow> inherited = [];
    private SparseFlow? bestAllowed;
    private double largestTerm;
    private bool seeksFeasibility;

    public PriceDirection(FlowNetwork original, SideArcs side, FlowSolver solver)
        : base(original, side, solver)
    {
        (pricedIn, uses) = (new double[side.Count], new double[Dimension]);
        var ordinary = OrdinaryCosts.Limit(original.Costs.AsSpan(0, original.ArcCount));
        scales = Array.ConvertAll(side.Rows, row => TypicalPrice(row, ordinary));
        driver = new BoxstepDriver(this);
        for (var i = 0; i < Dimension; i++)
        {
            driver.Problem.SetBounds(i, 0, double.PositiveInfinity);
            driver.Problem.SetLinearTerm(i, -side.Limits[i] * scales[i]);
        }
    }

    public override int Dimension => Side.Rows.Length;

    public override void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
    {
        var status = SolveAt(point);
        for (var tries = Side.Count; status == SolveStatus.Unbounded && tries > 0 && TryRoundUp(); tries--)
            status = SolveAsPriced();
        if (status is SolveStatus.Optimal or SolveStatus.Unbounded)
            Report(status == SolveStatus.Optimal ? KeepFlow() : KeepCycle(), cuts);
        else
            cuts.GiveUp();
        foreach (var flow in inherited)
            Report(flow, cuts);
        inherited.Clear();
    }

    /// <summary>
    /// Whether any flow keeps within the limits: optimal if so. Without costs, and with a cap on each price, the
    /// greatest v is the least total overdraft, and prices at which v is positive are a proof (Farkas's lemma).
    /// </summary>
    public static SolveStatus FindFeasibility(FlowDecomposition other, Deadline deadline)
    {
        var network = other.Working.Clone();
        Array.Clear(network.Costs);
        var side = other.Side.WithoutCosts();
        var costless = new PriceDirection(network.Clone(), side, new FlowSolver(network)) { seeksFeasibility = true };
        other.Uppers.CopyTo(costless.Uppers, 0);
        return costless.Relax(new BoxstepOptions(), null, deadline).Status;
    }

    protected override RelaxedFlow Relax(BoxstepOptions options, RelaxedFlow? start)
    {
        // Whether the network has a flow does not depend on the prices, so the driver need never hear that it has none.
        var point = start?.Point?.Select((price, i) => Math.Clamp(price / scales[i], 0, 1e30)).ToArray()
            ?? new double[Dimension];
        if (SolveAt(point) is not (SolveStatus.Optimal or SolveStatus.Unbounded) and var failure)
            return new RelaxedFlow(failure);

        bestAllowed = null;
        if (seeksFeasibility)
            return new RelaxedFlow(MinimizeOverdraft());
        inherited.Clear();
        inherited.AddRange(start?.Flow?.Parts.Select(part => part.Flow).Where(KeepsWithinUppers) ?? []);
        Configure(options, start);
        var dual = Drive(driver, Sense.Maximize, point);
        if (dual is { Status: SolveStatus.Unbounded or SolveStatus.Stalled, HasPoint: true })
        {
            if (FindFeasibility(this, Deadline) is not SolveStatus.Optimal and var verdict)
                return new RelaxedFlow(verdict);
            driver.Options = driver.Options with { Horizon = 1e30 * driver.Options.Horizon };
            dual = Drive(driver, Sense.Maximize, dual.Point);
        }
        if (dual.Status is SolveStatus.Infeasible or SolveStatus.Unbounded)
            return new RelaxedFlow(dual.Status == SolveStatus.Infeasible ? SolveStatus.Unbounded : SolveStatus.Stalled);
        var prices = dual.HasPoint ? dual.Point.Select((multiple, i) => multiple * scales[i]).ToArray() : null;
        return new RelaxedFlow(dual.Status, dual.HasPoint ? dual.Value : double.NegativeInfinity)
        {
            Flow = dual.HasWeightedCuts ? Mix(dual.WeightedCuts)
                : bestAllowed is null ? null
                : new FlowMix(bestAllowed),
            Point = prices,
            Prices = dual.Status == SolveStatus.Optimal ? prices : null,
        };
    }

    protected override IReadOnlyList<double> PointOf(FlowMix flow, IReadOnlyList<double> prices) => prices;

    private static FlowMix Mix(IReadOnlyList<WeightedCut> weights) =>
        new([.. weights.Select(term => ((SparseFlow)term.Cut.Solution!, term.Weight))]);

    /// <summary>A box that the caller gives is in the units of the prices; the model's own follows the data.</summary>
    private void Configure(BoxstepOptions options, RelaxedFlow? start)
    {
        var isGiven = (options.FixedBox ?? options.InitialBox) is not null;
        for (var i = 0; i < Dimension; i++)
            driver.Problem.SetScale(i, isGiven ? 1 / scales[i] : 1);
        driver.Options = options with
        {
            InitialBox = isGiven ? options.InitialBox : start is null ? ColdBox : WarmBox,
            Horizon = SuspectPrice,
        };
    }

    /// <summary>The caps make an overdraft that is only rounding come to the driver's gap.</summary>
    private SolveStatus MinimizeOverdraft()
    {
        var (flows, gap) = (KeepFlow().OnSideArcs, driver.Options.Gap);
        for (var i = 0; i < Dimension; i++)
        {
            var (places, amounts) = Side.Rows[i];
            var size =
                Math.Abs(Side.Limits[i]) + places.Select((place, k) => Math.Abs(amounts[k] * flows[place])).Sum();
            var cap = gap / CutTolerance / Math.Max(size > 0 ? size : amounts.Sum(Math.Abs), 1e-50) / scales[i];
            driver.Problem.SetBounds(i, 0, cap);
            driver.Problem.SetScale(i, cap);
        }
        driver.Options = driver.Options with { Cutoff = gap, InitialBox = 1, Horizon = FlowNetwork.Largest };
        var dual = Drive(driver, Sense.Maximize, new double[Dimension]);
        return dual.HasPoint && dual.Value >= gap ? SolveStatus.Infeasible : dual.Status;
    }

    /// <summary>The power of two at which a resource's price about doubles the ordinary costs of its arcs.</summary>
    private double TypicalPrice(SideArcs.ResourceRow row, double largestCost)
    {
        var cost = OrdinaryCosts.Mean(Array.ConvertAll(row.Places, place => Side.Costs[place]), largestCost);
        var price = row.Places.Length == 0 ? 1 : cost / row.Amounts.Average(Math.Abs);
        return Math.ScaleB(1, Math.Clamp(Math.ILogB(price), -150, 150));
    }

    private SolveStatus SolveAt(ReadOnlySpan<double> point)
    {
        Array.Clear(pricedIn);
        largestTerm = 0;
        for (var i = 0; i < Dimension; i++)
        {
            var (places, amounts) = Side.Rows[i];
            for (var k = 0; k < places.Length; k++)
            {
                var term = point[i] * scales[i] * amounts[k];
                pricedIn[places[k]] += term;
                largestTerm = Math.Max(largestTerm, Math.Abs(term));
            }
        }
        return SolveAsPriced();
    }

    private SolveStatus SolveAsPriced()
    {
        for (var place = 0; place < Side.Count; place++)
            SetSideArc(place, pricedIn[place], Uppers[place]);
        return SolveSubproblem();
    }

    /// <summary>
    /// Lifts the cost of a cycle that is negative only by rounding, which the driver could never see.
    /// </summary>
    private bool TryRoundUp()
    {
        var cycle = Subproblem.Cycle;
        var shortfall = -cycle.Sum(Working.GetCost);
        var size = largestTerm + cycle.Sum(arc => Math.Abs(Working.GetCost(arc)));
        var place = Array.FindIndex(Side.Arcs, 0, Side.ConstrainedCount, arc => cycle.Contains(new Arc(arc)));
        if (place < 0 || shortfall > 2 * CutTolerance * size)
            return false;
        pricedIn[place] += shortfall + 1e-14 * size;
        return true;
    }

    private void Report(SparseFlow flow, CutWriter cuts)
    {
        // A use that passes its limit only by the flow's rounding errors would drive a price up without end.
        var noise = FlowNoise * VectorKernels.MaxMagnitude(flow.Amounts);
        for (var i = 0; i < Dimension; i++)
        {
            var (use, limit) = (Side.Rows[i].Use(flow.OnSideArcs), flow.IsCycle ? 0 : Side.Limits[i]);
            var isAtLimit = use > limit && use - limit <= noise * VectorKernels.MaxMagnitude(Side.Rows[i].Amounts);
            uses[i] = scales[i] * (isAtLimit ? limit : use);
        }
        var cost = CostOf(flow);
        if (flow.IsCycle)
        {
            cuts.AddFeasibilityCut(cost, uses, flow);
            return;
        }
        cuts.AddCut(0, cost, uses, flow);
        if (Side.Allow(flow.OnSideArcs) && (bestAllowed is null || cost < CostOf(bestAllowed)))
        {
            bestAllowed = flow;
            cuts.AddBound(cost + Paid);
        }
    }

    private bool KeepsWithinUppers(SparseFlow flow) =>
        !flow.IsCycle && !flow.OnSideArcs.Where((amount, place) => amount > Uppers[place]).Any();
}
