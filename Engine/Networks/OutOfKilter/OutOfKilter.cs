namespace Boxstep;

/// <summary>
/// Fulkerson's out-of-kilter method (1961). An arc is in kilter if its flow is at the bound that the sign of its
/// reduced cost asks for, and a node if its flow balances. Each step mends one that is not, by moving flow along a
/// shortest path and shifting the potentials of the nodes that the search reached. No step puts anything else out of
/// kilter, so the method can start anywhere, and after an edit it has only the edited arcs and nodes to mend.
/// </summary>
internal sealed class OutOfKilter : FlowAlgorithm
{
    /// <summary>A reduced cost below this share of the largest potential is rounding error.</summary>
    private const double ReducedCostTolerance = 1e-14;

    /// <summary>A flow of this many times all supplies and finite bounds is left over from other data.</summary>
    private const double Leftover = 1e3;

    private readonly double[] potentials, supplies, excess;
    private readonly KilterSearch search;
    private readonly MendingQueue nodes, arcs;
    private double scale, distanceMoved;

    /// <summary>The most that rounding has left of a free cycle's cost, since the scale was taken.</summary>
    private double freeCycleCost;

    public OutOfKilter(FlowNetwork network)
        : base(network)
    {
        (potentials, supplies, excess) = (new double[NodeCount], new double[NodeCount], new double[NodeCount]);
        search = new KilterSearch(network, Incidence, Flows, potentials, excess);
        (nodes, arcs) = (new MendingQueue(NodeCount), new MendingQueue(ArcCount));
    }

    public override ReadOnlySpan<double> Potentials => potentials;

    public override long Pivots => search.Count;

    /// <summary>No potential has moved by more than all the searches together.</summary>
    protected override double DualTolerance => freeCycleCost + ReducedCostTolerance * (scale + distanceMoved);

    public override FlowState Save() => new(Flows.Values, Network.Lowers, potentials, treeArcs: null);

    public override void Start(FlowState? state)
    {
        Flows.Load(state);
        Array.Clear(potentials);
        state?.Potentials.CopyTo(potentials, 0);
        AbsorbAll();
        search.Normalize();
        TakeScale();
    }

    protected override void AbsorbArc(int arc)
    {
        SetFlow(arc, Math.Clamp(Flows[arc], Network.Lowers[arc], Network.Uppers[arc]));
        arcs.Add(arc);

        // A cost that has shrunk may leave its arc in kilter, and the potentials far too large.
        distanceMoved += Math.Abs(ReducedCost(arc));
    }

    protected override void AbsorbSupply(int node)
    {
        AddExcess(node, Network.Supplies[node] - supplies[node]);
        supplies[node] = Network.Supplies[node];
    }

    protected override void AbsorbAll()
    {
        for (var arc = 0; arc < ArcCount; arc++)
        {
            Flows[arc] = Math.Clamp(Flows[arc], Network.Lowers[arc], Network.Uppers[arc]);
            arcs.Add(arc);
        }
        RecomputeExcess();
    }

    /// <summary>The nodes come first, so that a cycle without end is met only with a feasible flow in hand.</summary>
    protected override SolveStatus Iterate(in Deadline deadline)
    {
        for (; nodes.TryPeek(out var node); nodes.Remove())
        {
            if (MendNode(node, deadline) is not SolveStatus.Optimal and var end)
                return end;
        }
        for (; arcs.TryPeek(out var arc); arcs.Remove())
        {
            if (MendArc(arc, deadline) is not SolveStatus.Optimal and var end)
                return end;
        }
        return SolveStatus.Optimal;
    }

    /// <summary>Sends a node's surplus to the nearest nodes that lack flow, or fetches what it lacks.</summary>
    private SolveStatus MendNode(int node, in Deadline deadline)
    {
        while (Math.Abs(excess[node]) > Flows.Tolerance)
        {
            if (deadline.HasPassed(out var stop))
                return stop;
            var sign = Math.Sign(excess[node]);
            if (search.FindImbalance(node, sign) is var other and >= 0)
            {
                var amount = Math.Min(Math.Min(sign * excess[node], -sign * excess[other]), search.Room(other));
                search.Augment(other, amount);
                excess[node] -= sign * amount;
                excess[other] += sign * amount;
                Flows.NoteMove(amount);
                distanceMoved += search.Radius;
                continue;
            }
            Cut.Clear();
            foreach (var reached in search.Reached)
                Cut.Add(reached);
            if (Cut.IsViolated(Incidence, bySurplus: sign > 0))
                return SolveStatus.Infeasible;
            Flows.NoteNeglected(excess[node]);
            excess[node] = 0;
        }
        Flows.NoteNeglected(excess[node]);
        return SolveStatus.Optimal;
    }

    /// <summary>Moves flow round cycles through an arc until it is at its bound, or its reduced cost is zero.</summary>
    private SolveStatus MendArc(int arc, in Deadline deadline)
    {
        var (tail, head) = (Network.Tails[arc], Network.Heads[arc]);
        while (search.Costs[arc] + (potentials[head] - potentials[tail]) is var reducedCost)
        {
            var (gap, rises) = (Math.Abs(reducedCost), reducedCost < 0);
            var room = rises ? Network.Uppers[arc] - Flows[arc] : Flows[arc] - Network.Lowers[arc];
            var noise =
                ReducedCostTolerance *
                Math.Max(scale, Math.Max(Math.Abs(potentials[head]), Math.Abs(potentials[tail])));
            if (gap <= noise || room == 0)
                break;
            if (deadline.HasPassed(out var stop))
                return stop;
            distanceMoved += gap;
            var (from, to) = rises ? (head, tail) : (tail, head);
            if (!search.FindPath(from, to, gap, margin: noise))
                break;
            var amount = Math.Min(room, search.Room(to));
            if (amount > Flows.Volume && IsFree(arc, rises, to))
            {
                // So large a step would gain nothing, and cost the other flows their digits.
                freeCycleCost = Math.Max(freeCycleCost, gap);
                break;
            }
            if (double.IsInfinity(amount))
            {
                search.ListPath(to, Cycle);
                Cycle.Add(new Arc(arc));
                return SolveStatus.Unbounded;
            }
            search.Augment(to, amount);
            search.Move(arc, rises, amount);
            Flows.NoteMove(amount);
        }
        return SolveStatus.Optimal;
    }

    /// <summary>Whether an arc and the path just found gain no more than rounding error.</summary>
    private bool IsFree(int arc, bool rises, int end)
    {
        var cost = search.Cost(end);
        cost.Add(rises ? Network.Costs[arc] : -Network.Costs[arc]);
        return !cost.IsNegative;
    }

    protected override (SolveStatus Status, double Tolerance) IterateAt(
        double[] costs, Span<double> corrections, in Deadline deadline)
    {
        double[] before = [.. potentials];
        search.Costs = costs;
        Array.Clear(potentials);
        TakeScale();
        QueueAllArcs();
        var status = Iterate(deadline);
        if (status == SolveStatus.Optimal && Flows.AreWorn)
        {
            RecomputeExcess();
            status = Iterate(deadline);
        }
        var outcome = (status, DualTolerance);
        potentials.CopyTo(corrections);
        search.Costs = Network.Costs;
        for (var node = 0; node < NodeCount; node++)
            potentials[node] += before[node];
        TakeScale();
        return outcome;
    }

    protected override bool Refine()
    {
        var flowsWorn = Flows.AreWorn;
        var potentialsWorn = flowsWorn || distanceMoved > scale / 2;
        if (flowsWorn)
        {
            DropLeftoverCirculation();
            RecomputeExcess();
        }
        if (potentialsWorn)
        {
            DropResidues();
            search.Normalize();
            TakeScale();
            QueueAllArcs();
        }
        return potentialsWorn;
    }

    /// <summary>
    /// Earlier data may have left a huge flow on a free cycle without limits. It is in kilter, but would cost the other
    /// flows their digits, so flows far beyond all that the present data can account for start again.
    /// </summary>
    private void DropLeftoverCirculation()
    {
        var (accounted, largest) = (0.0, 0.0);
        for (var node = 0; node < NodeCount; node++)
            accounted += Math.Abs(Network.Supplies[node]);
        for (var arc = 0; arc < ArcCount; arc++)
        {
            var upper = Network.Uppers[arc];
            accounted += Math.Abs(Network.Lowers[arc]) + (double.IsFinite(upper) ? Math.Abs(upper) : 0);
            largest = Math.Max(largest, Flows[arc]);
        }
        for (var arc = 0; largest > Leftover * accounted && arc < ArcCount; arc++)
            Flows[arc] = Network.Lowers[arc];
    }

    /// <summary>What rounding has left on a barred arc would be paid for, and would keep the potentials huge.</summary>
    private void DropResidues()
    {
        for (var arc = 0; arc < ArcCount; arc++)
        {
            if (Flows[arc] > 0 && Flows[arc] <= Flows.Tolerance && Network.Lowers[arc] == 0)
                SetFlow(arc, 0);
        }
    }

    private void SetFlow(int arc, double flow)
    {
        if (flow != Flows[arc] && Network.Tails[arc] != Network.Heads[arc])
        {
            AddExcess(Network.Tails[arc], Flows[arc] - flow);
            AddExcess(Network.Heads[arc], flow - Flows[arc]);
        }
        Flows[arc] = flow;
    }

    private void QueueAllArcs()
    {
        for (var arc = 0; arc < ArcCount; arc++)
            arcs.Add(arc);
    }

    private void RecomputeExcess()
    {
        Network.Supplies.AsSpan(0, NodeCount).CopyTo(supplies);
        var imbalances = Flows.Refresh();
        for (var node = 0; node < NodeCount; node++)
        {
            excess[node] = imbalances[node].Sum.Value;
            nodes.Add(node);
        }
    }

    private void TakeScale() => (scale, distanceMoved, freeCycleCost) = (VectorKernels.MaxMagnitude(potentials), 0, 0);

    private void AddExcess(int node, double amount)
    {
        excess[node] += amount;
        nodes.Add(node);
        Flows.NoteMove(amount);
    }

    /// <summary>The arcs or nodes that may be out of kilter, each listed once.</summary>
    private sealed class MendingQueue(int count)
    {
        private readonly Queue<int> queue = new(count);
        private readonly bool[] isListed = new bool[count];

        public void Add(int item)
        {
            if (!isListed[item])
                queue.Enqueue(item);
            isListed[item] = true;
        }

        public bool TryPeek(out int item) => queue.TryPeek(out item);

        public void Remove() => isListed[queue.Dequeue()] = false;
    }
}
