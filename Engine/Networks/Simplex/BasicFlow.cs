using static Boxstep.BasisTree;

namespace Boxstep;

/// <summary>
/// The flow that belongs to a basis: every arc outside the tree rests at a bound, and the tree carries the rest. The
/// tree's flows may break their bounds, and the nodes where they do are listed for the dual method.
/// </summary>
internal sealed class BasicFlow(FlowNetwork network, BasisTree tree, ArcFlows flows)
{
    private readonly Branch[] branches = tree.Branches;
    private readonly int[] tails = network.Tails, heads = network.Heads;
    private readonly double[] lowers = network.Lowers, uppers = network.Uppers;
    private readonly double[] supplies = new double[network.NodeCount];
    private readonly bool[] isListed = new bool[network.NodeCount + 1];
    private long branchesChanged;

    /// <summary>
    /// The way each arc can move: 1 from its lower bound, -1 from its upper, 0 if it is basic or fixed.
    /// </summary>
    public sbyte[] Directions { get; } = new sbyte[network.ArcCount];

    /// <summary>Includes every node whose branch breaks a bound.</summary>
    public List<int> MaybeInfeasible { get; } = new(network.NodeCount + 1);

    public double Tolerance => flows.Tolerance;

    public double Volume => flows.Volume;

    /// <summary>The node below a tree arc; -1 for any other arc.</summary>
    public int NodeBelow(int arc) =>
        tree.Arcs[tails[arc]] == arc ? tails[arc] : tree.Arcs[heads[arc]] == arc ? heads[arc] : -1;

    /// <summary>By how much a branch's flow is above its upper bound or, if negative, below its lower.</summary>
    public double Overflow(int node)
    {
        ref var branch = ref branches[node];
        return tree.Arcs[node] == Artificial ? branch.Flow
            : branch.Flow > branch.Upper ? branch.Flow - branch.Upper
            : branch.Flow < branch.Lower ? branch.Flow - branch.Lower : 0;
    }

    /// <summary>Puts an arc outside the tree at a bound: the upper, if asked for and finite.</summary>
    public void Rest(int arc, bool atUpper)
    {
        atUpper &= double.IsFinite(uppers[arc]);
        flows[arc] = atUpper ? uppers[arc] : lowers[arc];
        Directions[arc] = (sbyte)(lowers[arc] == uppers[arc] ? 0 : atUpper ? -1 : 1);
    }

    public void RestAllAtNearerBounds()
    {
        var values = flows.Values;
        for (var arc = 0; arc < values.Length; arc++)
        {
            if (values[arc] == lowers[arc])
                Directions[arc] = (sbyte)(lowers[arc] < uppers[arc] ? 1 : 0);
            else
                Rest(arc, atUpper: values[arc] - lowers[arc] > uppers[arc] - values[arc]);
        }
    }

    /// <summary>Moves an arc outside the tree to a bound, and lets the tree make up the difference.</summary>
    public void Move(int arc, bool toUpper)
    {
        var before = flows[arc];
        Rest(arc, toUpper);
        if (flows[arc] != before)
            Push(heads[arc], tails[arc], tree.Apex(heads[arc], tails[arc]), flows[arc] - before);
    }

    public void TakeBounds(int node)
    {
        ref var branch = ref branches[node];
        var arc = tree.Arcs[node];
        (branch.Lower, branch.Upper) = tails[arc] == node ? (lowers[arc], uppers[arc]) : (-uppers[arc], -lowers[arc]);
        Publish(node);
    }

    public void TakeSupply(int node)
    {
        Push(node, tree.Root, tree.Root, network.Supplies[node] - supplies[node]);
        supplies[node] = network.Supplies[node];
    }

    /// <summary>Sends flow through the tree: up from one node to the apex, and down to another.</summary>
    public void Push(int from, int to, int apex, double amount)
    {
        for (var node = from; node != apex; node = branches[node].Parent)
        {
            branches[node].Flow += amount;
            Publish(node);
        }
        for (var node = to; node != apex; node = branches[node].Parent)
        {
            branches[node].Flow -= amount;
            Publish(node);
        }
        flows.NoteMove(amount);
    }

    /// <summary>
    /// A push that breaks no bound. Once such pushes have changed more branches than the tree has, the flows of the
    /// arcs are left behind until <see cref="CatchUp"/>.
    /// </summary>
    public void PushWithinBounds(int from, int to, int apex, double amount, int length)
    {
        if ((branchesChanged += length) <= tree.Root)
        {
            Push(from, to, apex, amount);
            return;
        }
        var branches = this.branches;
        for (var node = from; node != apex; node = branches.At(node).Parent)
            branches.At(node).Flow += amount;
        for (var node = to; node != apex; node = branches.At(node).Parent)
            branches.At(node).Flow -= amount;
        flows.NoteMove(amount);
    }

    public void CatchUp()
    {
        if (branchesChanged > tree.Root)
        {
            for (var node = 0; node < tree.Root; node++)
                Publish(node);
        }
        branchesChanged = 0;
    }

    /// <summary>
    /// Brings an arc into the tree once its flow has been pushed round the cycle. The arc above
    /// <paramref name="top"/> leaves, at the bound that its flow towards the root has reached.
    /// </summary>
    public void Exchange(int entering, double change, int hook, int top, bool reachedUpper)
    {
        if (tree.Arcs[top] is var leaving and not Artificial)
            Rest(leaving, atUpper: reachedUpper == (tails[leaving] == top));
        var flow = flows[entering] + change;
        var branch = tails[entering] == hook
            ? new Branch(heads[entering], flow, lowers[entering], uppers[entering])
            : new Branch(tails[entering], -flow, -uppers[entering], -lowers[entering]);
        tree.Exchange(top, hook, entering, branch);
        Directions[entering] = 0;
        Publish(hook);
    }

    /// <summary>
    /// Works out the tree's flows from the supplies and the resting arcs.
    /// </summary>
    /// <param name="makeFeasible">
    /// Whether to make the tree strongly feasible (Cunningham, 1976): every node can then send more to the root. An arc
    /// that stands in the way comes to rest, and an artificial arc takes its place and what it could not carry.
    /// </param>
    public void Recompute(bool makeFeasible)
    {
        foreach (var arc in tree.Arcs)
        {
            if (arc != Artificial)
                flows[arc] = Directions[arc] = 0;
        }
        network.Supplies.AsSpan(0, supplies.Length).CopyTo(supplies);
        var excess = flows.Refresh();
        MaybeInfeasible.Clear();
        Array.Clear(isListed);

        for (var node = tree.Previous[tree.Root]; node != tree.Root; node = tree.Previous[node])
        {
            ref var branch = ref branches[node];
            var (arc, parent) = (tree.Arcs[node], branch.Parent);
            var carried = branch.Flow = excess[node].Sum.Value;
            if (arc != Artificial)
                TakeBounds(node);
            if (arc != Artificial && makeFeasible && (carried >= branch.Upper || carried < branch.Lower - Tolerance))
            {
                carried = Math.Clamp(carried, branch.Lower, branch.Upper);
                Rest(arc, atUpper: (carried == branch.Upper) == (tails[arc] == node));
                (tree.Arcs[node], branch.Parent) = (Artificial, tree.Root);
                (branch.Flow, excess[node].Sum) = (branch.Flow - carried, new CompensatedSum(carried));
            }
            if (tree.Arcs[node] == Artificial)
                SetArtificial(node, makeFeasible);
            excess[parent].Sum.AddProduct(1, excess[node].Sum);
        }
        flows.NoteTreeFlows();
        if (makeFeasible)
            tree.Thread();
    }

    /// <summary>Treats what a branch carries beyond its bounds as rounding error.</summary>
    public void WriteOff(int node)
    {
        flows.NoteNeglected(Overflow(node));
        branches[node].Flow -= Overflow(node);
    }

    public void Unlist(int place)
    {
        isListed[MaybeInfeasible[place]] = false;
        MaybeInfeasible[place] = MaybeInfeasible[^1];
        MaybeInfeasible.RemoveAt(MaybeInfeasible.Count - 1);
    }

    /// <summary>An artificial arc points to the root, unless it may bring in what its subtree lacks.</summary>
    public void SetArtificial(int node, bool mayBringIn)
    {
        ref var branch = ref branches[node];
        if (Math.Abs(branch.Flow) <= Tolerance)
            WriteOff(node);
        (branch.Lower, branch.Upper) = mayBringIn && branch.Flow < 0
            ? (double.NegativeInfinity, 0.0)
            : (0.0, double.PositiveInfinity);
        Publish(node);
    }

    private void Publish(int node)
    {
        ref var branch = ref branches[node];
        var (arc, flow) = (tree.Arcs[node], branch.Flow);
        if (flow > branch.Upper || flow < branch.Lower || arc == Artificial)
        {
            // The parent is listed too, since an exchange may turn the arc round.
            List(node);
            List(branch.Parent);
            flow = Math.Clamp(flow, branch.Lower, branch.Upper);
            if (Math.Abs(Overflow(node)) <= Tolerance)
                flows.NoteNeglected(Overflow(node));
        }
        if (arc != Artificial)
            flows[arc] = 0.0 + (tails[arc] == node ? flow : -flow);
    }

    private void List(int node)
    {
        if (!isListed[node])
            MaybeInfeasible.Add(node);
        isListed[node] = true;
    }
}
