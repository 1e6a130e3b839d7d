using static Boxstep.Tests.TraitNumbers;

namespace Boxstep.Tests;

/// <summary>
/// A small network as users write them, built around a plan that is feasible without the barred arcs. Only where
/// shortages can be bought at a penalty do the capacities fall short of that plan.
/// </summary>
internal sealed class BusinessNetwork
{
    private readonly TraitNumbers numbers;
    private readonly decimal[] supplies;

    public BusinessNetwork(TraitNumbers numbers, bool hasRevenues)
    {
        this.numbers = numbers;
        supplies = new decimal[numbers.Random.Next(3, 8)];
        Network = new FlowNetwork(supplies.Length);
        for (var left = numbers.Random.Next(supplies.Length, 2 * supplies.Length + 1); left > 0; left--)
            AddLane(hasRevenues && numbers.OneIn(6) ? -numbers.Cost(mayBeResidue: false) : numbers.Cost());
        for (var left = numbers.Has(Trait.BarredChoices) ? supplies.Length : 0; left > 0; left--)
            Add(AnyEnds(), numbers.Barred(), 0, numbers.OneIn(2) ? double.PositiveInfinity : Read(numbers.Amount()));
        for (var node = 0; node < supplies.Length; node++)
            Network.SetSupply(new(node), Read(supplies[node]));
    }

    public FlowNetwork Network { get; }

    /// <summary>Each arc's flow in the plan.</summary>
    public List<decimal> Plan { get; } = [];

    /// <summary>The arcs that are neither barred nor penalised.</summary>
    public List<Arc> Lanes { get; } = [];

    /// <summary>The size of the supplies and of some flows, all together.</summary>
    public static double Volume(FlowNetwork network, IEnumerable<double> flows) =>
        flows.Sum(Math.Abs) + Enumerable.Range(0, network.NodeCount).Sum(i => Math.Abs(network.GetSupply(new(i))));

    private void AddLane(double cost)
    {
        var (ends, flow) = (AnyEnds(), numbers.OneIn(3) ? 0 : numbers.Amount());
        var capacity = numbers.Has(Trait.BigM) && numbers.OneIn(2) ? Math.Max(flow, numbers.BigM())
            : numbers.OneIn(2) ? flow
            : flow + numbers.Amount();
        if (numbers.Has(Trait.Penalties))
        {
            capacity -= numbers.OneIn(3) ? numbers.Shortage(capacity) : 0;
            Add(ends, numbers.Penalty, 0, double.PositiveInfinity);
        }
        Lanes.Add(Add(ends, cost, flow, numbers.OneIn(8) ? double.PositiveInfinity : Read(capacity)));
        supplies[ends.Tail] += flow;
        supplies[ends.Head] -= flow;
    }

    private Arc Add((int Tail, int Head) ends, double cost, decimal flow, double upper)
    {
        Plan.Add(flow);
        return Network.AddArc(new(ends.Tail), new(ends.Head), cost, 0, upper);
    }

    private (int Tail, int Head) AnyEnds()
    {
        var tail = numbers.Random.Next(supplies.Length);
        return (tail, (tail + numbers.Random.Next(1, supplies.Length)) % supplies.Length);
    }
}
