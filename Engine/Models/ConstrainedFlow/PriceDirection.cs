namespace Boxstep;

/// <summary>
/// Section 6. With the resource rows A x ≤ b priced at y ≥ 0, the driver maximises the lower bound
/// v(y) = -b·y + min (c + Aᵀy)·x over the network's flows x. Each flow gives a cut, each cycle of negative cost and no
/// capacity limit a feasibility cut, and the weights of the cuts mix them into an optimal flow.
/// </summary>
internal sealed class PriceDirection : FlowDecomposition
{
    /// <summary>The first box, as a share of a typical price: without a start, and with one.</summary>
    private const double ColdBox = 0.06, WarmBox = 0.03;

    private readonly BoxstepDriver driver;
    private readonly double[] surcharges, uses, scales;
    private readonly List<SparseFlow> inherited = [];
    private SparseFlow? bestAllowed;

    public PriceDirection(FlowNetwork original, SideArcs side, FlowNetwork working, FlowSolver solver)
        : base(original, side, working, solver)
    {
        (surcharges, uses) = (new double[side.Count], new double[Dimension]);
        scales = Array.ConvertAll(side.Rows, TypicalPrice);
        driver = new BoxstepDriver(this);
        for (var i = 0; i < Dimension; i++)
        {
            driver.Problem.SetBounds(i, 0, double.PositiveInfinity);
            driver.Problem.SetLinearTerm(i, -side.Limits[i]);
        }
    }

    public override int Dimension => Side.Rows.Length;

    public override void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
    {
        var status = SolveAt(point);
        if (status is SolveStatus.Optimal or SolveStatus.Unbounded)
            Report(status == SolveStatus.Optimal ? KeepFlow() : KeepCycle(), cuts);
        foreach (var flow in inherited)
            Report(flow, cuts);
        inherited.Clear();
    }

    protected override RelaxedFlow Relax(BoxstepOptions options, RelaxedFlow? start)
    {
        // Whether the network has a flow does not depend on the prices, so the driver need never hear that it has none.
        double[] point = start?.Point is { } prices ? [.. prices.Select(price => Math.Max(0, price))] : new double[Dimension];
        if (SolveAt(point) is not (SolveStatus.Optimal or SolveStatus.Unbounded) and var failure)
            return new RelaxedFlow(failure);

        bestAllowed = null;
        inherited.Clear();
        inherited.AddRange(start?.Flow?.Parts.Select(part => part.Flow).Where(KeepsWithinUppers) ?? []);
        Configure(options, start);
        var dual = Drive(driver, Sense.Maximize, point);
        if (dual.Status == SolveStatus.Infeasible)
            return new RelaxedFlow(SolveStatus.Unbounded);
        if (dual.Status == SolveStatus.Unbounded)
            return new RelaxedFlow(CheckShortage(dual.Point));
        return new RelaxedFlow(dual.Status, dual.HasPoint ? dual.Value : double.NegativeInfinity)
        {
            Flow = dual.HasWeights ? Mix(dual.Weights) : bestAllowed is null ? null : new FlowMix(bestAllowed),
            Point = dual.HasPoint ? dual.Point : null,
            Prices = dual.Status == SolveStatus.Optimal ? dual.Point : null,
        };
    }

    private static FlowMix Mix(IReadOnlyList<WeightedCut> weights) =>
        new([.. weights.Select(term => ((SparseFlow)term.Cut.Solution!, term.Weight))]);

    /// <summary>A box that the caller gives is in the units of the prices; the model's own follows the data.</summary>
    private void Configure(BoxstepOptions options, RelaxedFlow? start)
    {
        var isGiven = (options.FixedBox ?? options.InitialBox) is not null;
        for (var i = 0; i < Dimension; i++)
            driver.Problem.SetScale(i, isGiven ? 1 : scales[i]);
        driver.Options = options with
        {
            InitialBox = isGiven ? options.InitialBox : start is null ? ColdBox : WarmBox,
            Horizon = Math.Max(options.Horizon, 1e6 * scales.DefaultIfEmpty().Max()),
        };
    }

    /// <summary>The price at which a resource would about double the costs of its arcs.</summary>
    private double TypicalPrice(SideArcs.ResourceRow row)
    {
        var (costs, amounts) = (row.Places.Sum(place => Math.Abs(Side.Costs[place])), row.Amounts.Sum(Math.Abs));
        return amounts == 0 ? 1 : Math.Clamp((costs > 0 ? costs : row.Places.Length) / amounts, 1e-50, 1e50);
    }

    private SolveStatus SolveAt(ReadOnlySpan<double> prices)
    {
        Spread(prices);
        for (var place = 0; place < Side.Count; place++)
            SetSideArc(place, surcharges[place], Uppers[place]);
        return SolveSubproblem();
    }

    /// <summary>Works out Aᵀy.</summary>
    private void Spread(ReadOnlySpan<double> prices)
    {
        Array.Clear(surcharges);
        for (var i = 0; i < Dimension; i++)
        {
            var (places, amounts) = Side.Rows[i];
            for (var k = 0; k < places.Length; k++)
                surcharges[places[k]] += prices[i] * amounts[k];
        }
    }

    private void Report(SparseFlow flow, CutWriter cuts)
    {
        for (var i = 0; i < Dimension; i++)
            uses[i] = Side.Rows[i].Use(flow.OnSideArcs);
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
            cuts.AddBound(cost);
        }
    }

    private bool KeepsWithinUppers(SparseFlow flow) =>
        !flow.IsCycle && !flow.OnSideArcs.Where((amount, place) => amount > Uppers[place]).Any();

    /// <summary>
    /// A bound that rises past the horizon only suggests that no flow is feasible. The prices prove it if even the flow
    /// that spends least on resources spends more than the limits are worth (Farkas's lemma).
    /// </summary>
    private SolveStatus CheckShortage(IReadOnlyList<double> prices)
    {
        var largest = prices.Max();
        double[] ray = [.. prices.Select(price => price / largest)];
        var network = Working.Clone();
        Array.Clear(network.Costs);
        Spread(ray);
        for (var place = 0; place < Side.Count; place++)
            network.Costs[Side.Arcs[place]] = surcharges[place];

        var solver = new FlowSolver(network);
        if (Solve(solver) is not SolveStatus.Optimal and var status)
            return status == SolveStatus.Unbounded ? SolveStatus.Stalled : status;
        var (spent, worth) = (solver.Algorithm!.Flows.TotalCost(), ray.Select((y, i) => y * Side.Limits[i]).ToArray());
        return spent - worth.Sum() > 1e-11 * worth.Sum(Math.Abs) ? SolveStatus.Infeasible : SolveStatus.Stalled;
    }
}
