namespace Boxstep;

/// <summary>
/// Section 5. Each arc that uses a resource gets a capacity y, the resource rows A y ≤ b bind the capacities, and the
/// driver minimises the cost v(y) of the network's best flow. The reduced costs of the full arcs give a support, and a
/// violated cut of the network a feasibility cut.
/// </summary>
internal sealed class ResourceDirection : FlowDecomposition
{
    /// <summary>The first box, as a share of the average capacity: without a start, and with one.</summary>
    private const double ColdBox = 0.3, WarmBox = 0.05;

    private readonly BoxstepDriver driver;
    private readonly BoxstepRow[] rows;
    private readonly double[] units, most, capacities, slope;
    private readonly bool[] isInCut;
    private (SparseFlow Flow, double Cost)? best;

    public ResourceDirection(FlowNetwork original, SideArcs side, FlowSolver solver)
        : base(original, side, solver)
    {
        (most, capacities, slope) = (new double[Dimension], new double[Dimension], new double[Dimension]);
        isInCut = new bool[original.NodeCount];
        driver = new BoxstepDriver(this);

        // The driver sees each resource in units of its largest amount, so the user's do not matter.
        units = Array.ConvertAll(side.Rows, row => row.Amounts.DefaultIfEmpty(1).Max());
        rows = [.. side.Rows.Select((row, i) => driver.Problem.AddRow(double.NegativeInfinity,
            side.Limits[i] / units[i], row.Places, Array.ConvertAll(row.Amounts, amount => amount / units[i])))];
    }

    public override int Dimension => Side.ConstrainedCount;

    public override void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
    {
        point.CopyTo(capacities);
        var status = SolveAtCapacities();
        for (var tries = Dimension; status == SolveStatus.Infeasible && tries > 0 && TryRoundUp(); tries--)
            status = SolveAtCapacities();

        if (status == SolveStatus.Infeasible)
        {
            MarkArcsAcrossCut();
            cuts.AddFeasibilityCut(ConstantThrough(-Math.Abs(Subproblem.Cut.Excess)), slope);
        }
        else if (status == SolveStatus.Optimal)
        {
            var cost = Subproblem.Objective;
            for (var place = 0; place < Dimension; place++)
            {
                // The reduced cost of an arc with room is rounding error, which a huge capacity would multiply.
                var isFull = Subproblem.Flows[Side.Arcs[place]] == capacities[place];
                slope[place] = isFull ? Math.Min(0, Subproblem.ReducedCost(Side.Arcs[place])) : 0;
            }
            cuts.AddCut(0, ConstantThrough(cost), slope);
            if (!(cost >= best?.Cost))
                best = (KeepFlow(), cost);
        }
        else
        {
            cuts.GiveUp();
        }
    }

    protected override RelaxedFlow Relax(BoxstepOptions options, RelaxedFlow? start)
    {
        if (!TryBoundCapacities())
            return new RelaxedFlow(SolveStatus.Infeasible);

        // The ends that do not depend on y: no flow even at the greatest capacities, or a cycle that none of them
        // limits.
        for (var place = 0; place < Dimension; place++)
            capacities[place] = start?.Point is { } point
                ? Math.Clamp(point[place], Side.Lowers[place], most[place])
                : most[place];
        var status = SolveAtCapacities();
        if (status == SolveStatus.Infeasible && start?.Point is not null)
        {
            most.CopyTo(capacities, 0);
            (status, start) = (SolveAtCapacities(), null);
        }
        if (status != SolveStatus.Optimal)
            return new RelaxedFlow(status);

        best = null;
        var first = start?.Point is null ? ShareOutInProportion() : [.. capacities];
        Configure(options, start, first);
        var primal = Drive(driver, Sense.Minimize, first);
        if (primal.Status == SolveStatus.Infeasible)
            return new RelaxedFlow(SolveStatus.Infeasible);
        return new RelaxedFlow(primal.Status, primal.Bound)
        {
            Flow = best is var (flow, _) ? new FlowMix(flow) : null,
            Point = primal.HasPoint ? primal.Point : null,
            Prices = primal is { Status: SolveStatus.Optimal, HasWeightedCuts: true }
                ? rows.Select((row, i) => Math.Max(0, -primal.Dual(row) / units[i])).ToArray()
                : null,
        };
    }

    protected override IReadOnlyList<double> PointOf(FlowMix flow, IReadOnlyList<double> prices) =>
        flow.OnSideArcs[..Dimension];

    private void Configure(BoxstepOptions options, RelaxedFlow? start, double[] first)
    {
        var typical = first.Select((y, place) => y - Side.Lowers[place]).DefaultIfEmpty().Average();
        var box = typical * (start is null ? ColdBox : WarmBox);
        driver.Options = options with
        {
            InitialBox = options.InitialBox ?? (box > 0 ? box : null),
            Horizon = FlowNetwork.Largest,
        };
    }

    /// <summary>
    /// An arc can have no more than what any of its resources has left when all arcs are at their least.
    /// </summary>
    private bool TryBoundCapacities()
    {
        Uppers.AsSpan(0, Dimension).CopyTo(most);
        for (var i = 0; i < rows.Length; i++)
        {
            var (places, amounts) = Side.Rows[i];
            var left = Side.Limits[i] - Side.Rows[i].Use(Side.Lowers);
            if (left < -CutTolerance * places.Select((place, k) => Math.Abs(amounts[k] * Side.Lowers[place])).Sum())
                return false;
            for (var k = 0; k < places.Length; k++)
            {
                var allowed = Math.Min(Side.Lowers[places[k]] + Math.Max(0, left) / amounts[k], FlowNetwork.Largest);
                most[places[k]] = Math.Min(most[places[k]], allowed);
            }
        }

        // The driver's bounds keep clear of these, or they would take over the prices that belong to the rows.
        for (var place = 0; place < Dimension; place++)
        {
            var clear = Math.Min(2 * most[place] - Side.Lowers[place] + 1, FlowNetwork.Largest);
            driver.Problem.SetBounds(place, Side.Lowers[place], Math.Min(Uppers[place], clear));
        }
        return true;
    }

    /// <summary>The flow just found, with each arc cut back by as much as its scarcest resource is overdrawn.</summary>
    private double[] ShareOutInProportion()
    {
        var flows = Array.ConvertAll(Side.Arcs[..Dimension], arc => Subproblem.Flows[arc]);
        double[] shares = [.. flows];
        for (var i = 0; i < rows.Length; i++)
        {
            var (least, use) = (Side.Rows[i].Use(Side.Lowers), Side.Rows[i].Use(flows));
            var kept = use > Side.Limits[i] && use > least ? Math.Max(0, (Side.Limits[i] - least) / (use - least)) : 1;
            foreach (var place in Side.Rows[i].Places)
                shares[place] =
                    Math.Min(shares[place], Side.Lowers[place] + kept * (flows[place] - Side.Lowers[place]));
        }
        return shares;
    }

    private SolveStatus SolveAtCapacities()
    {
        for (var place = 0; place < Side.Count; place++)
            SetSideArc(place, price: 0, place < Dimension ? capacities[place] : Uppers[place]);
        return SolveSubproblem();
    }

    /// <summary>Makes up a shortfall that is only rounding, which the driver could never be brought to see.</summary>
    private bool TryRoundUp()
    {
        MarkArcsAcrossCut();
        var (shortfall, scale, widest, room) = (Math.Abs(Subproblem.Cut.Excess), 0.0, -1, 0.0);
        for (var place = 0; place < Dimension; place++)
        {
            var reach = Math.Min(Math.Abs(most[place]), Subproblem.Flows.Volume);
            scale += slope[place] * Math.Max(Math.Abs(capacities[place]), 1e-3 * reach);
            if (slope[place] * (Uppers[place] - capacities[place]) is var left && left > room)
                (widest, room) = (place, left);
        }
        if (widest < 0 || shortfall > 2 * driver.Options.FirstPrecision.Feasibility * scale)
            return false;
        capacities[widest] = Math.Min(Uppers[widest], Math.BitIncrement(capacities[widest] + shortfall));
        return true;
    }

    /// <summary>
    /// Sets the slope to 1 for the arcs whose capacities would relieve the violated cut, and 0 for the rest.
    /// </summary>
    private void MarkArcsAcrossCut()
    {
        Array.Clear(isInCut);
        foreach (var node in Subproblem.Cut.Nodes)
            isInCut[node.Index] = true;
        for (var place = 0; place < Dimension; place++)
        {
            var (leaves, enters) = (isInCut[Working.Tails[Side.Arcs[place]]], isInCut[Working.Heads[Side.Arcs[place]]]);
            slope[place] = leaves != enters && leaves == (Subproblem.Cut.Excess > 0) ? 1 : 0;
        }
    }

    /// <summary>
    /// The constant of the function that has the present slope, and the given value at the capacities.
    /// </summary>
    private double ConstantThrough(double value)
    {
        for (var place = 0; place < Dimension; place++)
            value -= slope[place] * capacities[place];
        return value;
    }
}
