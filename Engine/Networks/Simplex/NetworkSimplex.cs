namespace Boxstep;

/// <summary>
/// The network simplex method. A tree that edits have made infeasible is repaired by dual pivots, and primal pivots
/// then make it optimal. From cold, or where the repair would take too long, artificial arcs carry what the tree
/// cannot, at a penalty that no path can match, and primal pivots do all the work.
/// </summary>
internal sealed class NetworkSimplex : FlowAlgorithm
{
    private const int PenaltyStages = 5;

    /// <summary>Once edits have shifted each potential so many times on average, starting afresh is cheaper.</summary>
    private const int ShiftsPerRecompute = 4;

    private readonly BasisTree tree;
    private readonly BasicFlow flow;
    private readonly TreePotentials potentials;
    private readonly ArcPricing pricing;
    private readonly PrimalNetworkPivots primal;
    private readonly DualNetworkPivots dual;
    private readonly UnusedPenaltyArcs penaltyArcs;
    private bool needsArtificials;
    private long nodesShifted;

    /// <summary>
    /// The cost of the average unit of supply's way to its nearest demand, in a cold start; otherwise 0.
    /// </summary>
    private double haul;

    public NetworkSimplex(FlowNetwork network)
        : base(network)
    {
        tree = new BasisTree(NodeCount);
        flow = new BasicFlow(network, tree, Flows);
        potentials = new TreePotentials(network, tree);
        pricing = new ArcPricing(network, flow.Directions, potentials, Incidence);
        primal = new PrimalNetworkPivots(network, tree, flow, potentials, pricing);
        dual = new DualNetworkPivots(network, tree, flow, potentials, pricing, Incidence);
        penaltyArcs = new UnusedPenaltyArcs(network, tree, flow, Flows);
    }

    public override ReadOnlySpan<double> Potentials => potentials.Values.AsSpan(0, NodeCount);

    public override long Pivots => primal.Count + dual.Count;

    /// <summary>The costs of the tree's arcs are rounded to the resolution too.</summary>
    protected override double DualTolerance => potentials.Tolerance + potentials.Resolution;

    /// <summary>The longest run of degenerate pivots from a strongly feasible tree.</summary>
    private long Patience => 100L * (NodeCount + ArcCount) + 1000;

    public override FlowState Save() =>
        new(Flows.Values, Network.Lowers, Potentials, tree.Arcs[..NodeCount]) { Source = Network };

    public override void Start(FlowState? state)
    {
        Flows.Load(state);
        if (state is null)
            haul = StartingForest.TowardsDemands(Network, Incidence, tree.Arcs);
        else if (state.Source == Network && state.TreeArcs is { } saved)
        {
            Array.Fill(tree.Arcs, BasisTree.Artificial);
            saved.CopyTo(tree.Arcs, 0);
        }
        else
            StartingForest.Explaining(Network, Incidence, Flows, state.Potentials, tree.Arcs);

        for (var node = 0; node < NodeCount; node++)
        {
            tree.Branches[node].Parent = tree.Arcs[node] is var arc and not BasisTree.Artificial
                ? Network.Tails[arc] + Network.Heads[arc] - node
                : tree.Root;
        }
        tree.Thread();
        flow.RestAllAtNearerBounds();
        needsArtificials = state is null;
        if (!needsArtificials)
            flow.Recompute(makeFeasible: false);
        potentials.Invalidate();
    }

    protected override SolveStatus Iterate(in Deadline deadline)
    {
        nodesShifted = 0;
        var status = needsArtificials ? SolveStatus.Stalled : dual.Run(Cut, deadline);

        // The tree may no longer be strongly feasible, so a long run of degenerate pivots may be a cycle.
        if (status == SolveStatus.Optimal)
            status = primal.Run(patience: 2L * NodeCount + 20, Cycle, deadline);
        return status == SolveStatus.Stalled ? SolveWithArtificials(deadline) : status;
    }

    protected override (SolveStatus Status, double Tolerance) IterateAt(
        double[] costs, Span<double> corrections, in Deadline deadline)
    {
        potentials.Costs = costs;
        potentials.Invalidate();
        var status = primal.Run(Patience, Cycle, deadline);
        if (status == SolveStatus.Optimal && Flows.AreWorn)
        {
            flow.Recompute(makeFeasible: false);
            status = Iterate(deadline);
        }
        var outcome = (status, DualTolerance);
        Potentials.CopyTo(corrections);
        potentials.Costs = Network.Costs;
        potentials.Recompute();
        pricing.SuspectAll();
        return outcome;
    }

    protected override void AbsorbArc(int arc)
    {
        if (flow.NodeBelow(arc) is var node and >= 0)
        {
            flow.TakeBounds(node);
            if (potentials.AreStale)
                return;
            var shifted = potentials.Tighten(node);
            pricing.Suspect(shifted);
            if ((nodesShifted += shifted.Length) > ShiftsPerRecompute * NodeCount)
                potentials.Invalidate();
            return;
        }
        var direction = flow.Directions[arc];
        flow.Move(arc, toUpper: direction < 0 || (direction == 0 && Flows[arc] >= Network.Uppers[arc]));
        pricing.Suspect(arc);
    }

    protected override void AbsorbSupply(int node) => flow.TakeSupply(node);

    protected override void AbsorbAll()
    {
        for (var arc = 0; arc < ArcCount; arc++)
            flow.Rest(arc, atUpper: flow.Directions[arc] < 0);
        flow.Recompute(makeFeasible: false);
        potentials.Invalidate();
    }

    private SolveStatus SolveWithArtificials(in Deadline deadline)
    {
        needsArtificials = true;
        flow.Recompute(makeFeasible: true);
        var status = RunWithRisingPenalty(deadline);

        // A cycle proves nothing unless some flow is feasible, and without costs there is no cycle to get in the way.
        var unbounded = status == SolveStatus.Unbounded;
        if (unbounded)
        {
            potentials.Costs = new double[ArcCount];
            potentials.Invalidate();
            status = primal.Run(Patience, Cycle, deadline);
            potentials.Costs = Network.Costs;
        }
        potentials.Invalidate();
        if (status != SolveStatus.Optimal)
            return status;
        if (ArtificialsProveInfeasibility(bySurplus: true) || ArtificialsProveInfeasibility(bySurplus: false))
            return SolveStatus.Infeasible;

        for (var top = tree.Next[tree.Root]; top != tree.Root; top = tree.Next[tree.Last[top]])
        {
            flow.WriteOff(top);
            flow.SetArtificial(top, mayBringIn: false);
        }
        needsArtificials = false;
        return unbounded ? SolveStatus.Unbounded : primal.Run(Patience, Cycle, deadline);
    }

    /// <summary>
    /// A penalty that rises by stages (Grigoriadis, 1986) matches near supplies and demands before far ones, which
    /// keeps the tree shallow on a network laid out in space. Only the last stage, at the full penalty, can prove a
    /// failure.
    /// </summary>
    private SolveStatus RunWithRisingPenalty(in Deadline deadline)
    {
        var (penalty, stages) = (2 * haul, haul > 0 ? PenaltyStages : 0);
        for (haul = 0; stages > 0; stages--, penalty *= 2)
        {
            potentials.Penalty = penalty;
            potentials.Invalidate();
            if (primal.Run(Patience, Cycle, deadline) != SolveStatus.Optimal)
                break;
            if (!ArtificialsCarryFlow(toRoot: true) && !ArtificialsCarryFlow(toRoot: false))
                return SolveStatus.Optimal;
        }
        potentials.Penalty = PenaltyAboveAnyPath();
        potentials.Invalidate();
        return primal.Run(Patience, Cycle, deadline);
    }

    /// <summary>More than twice the cost of any path, whichever way its arcs point.</summary>
    private double PenaltyAboveAnyPath()
    {
        var (sum, largest) = (0.0, 1e-100);
        foreach (var cost in Network.Costs.AsSpan(0, ArcCount))
        {
            sum += Math.Abs(cost);
            if (Math.Abs(cost) > largest)
                largest = Math.Abs(cost);
        }
        return Math.ScaleB(1, Math.ILogB(Math.Min(sum, NodeCount * largest) + largest) + 2);
    }

    /// <summary>
    /// At the penalised optimum, no more can flow from the subtrees that send to the root to those that it feeds. So
    /// either group is a violated cut if its artificial arcs carry anything.
    /// </summary>
    private bool ArtificialsProveInfeasibility(bool bySurplus)
    {
        if (!ArtificialsCarryFlow(toRoot: bySurplus))
            return false;
        Cut.Clear();
        for (var top = tree.Next[tree.Root]; top != tree.Root; top = tree.Next[tree.Last[top]])
        {
            if (double.IsFinite(tree.Branches[top].Lower) == bySurplus)
                Cut.AddSubtree(tree, top);
        }
        return Cut.IsViolated(Incidence, bySurplus);
    }

    private bool ArtificialsCarryFlow(bool toRoot)
    {
        for (var top = tree.Next[tree.Root]; top != tree.Root; top = tree.Next[tree.Last[top]])
        {
            if (toRoot ? tree.Branches[top].Flow > 0 : tree.Branches[top].Flow < 0)
                return true;
        }
        return false;
    }

    protected override bool Refine()
    {
        var (worn, resolution) = (Flows.AreWorn, potentials.Resolution);
        if (!worn && penaltyArcs.TryDrop(resolution))
        {
            potentials.Invalidate();
            worn = true;
        }
        if (worn)
            flow.Recompute(makeFeasible: false);
        if (potentials.MayHaveShrunk && !potentials.AreStale)
            potentials.Recompute();
        if (potentials.Resolution != resolution)
            pricing.SuspectAll();
        return worn || potentials.Resolution != resolution;
    }
}
