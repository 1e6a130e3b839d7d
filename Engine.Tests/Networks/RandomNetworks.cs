namespace Boxstep.Tests;

/// <summary>
/// Small networks and edits of them. Degenerate, disconnected, infeasible and unbounded cases are common, and so are
/// decimals and odd scales.
/// </summary>
internal sealed class RandomNetworks(Random random)
{
    private static readonly double[] Units = [1, 1, 1, 0.1, 1.0 / 3, 1e-7, 1e9];
    private readonly int spread = random.Next(2) == 0 ? 4 : 40;
    private readonly int negativeOneIn = random.Next(2) == 0 ? 5 : 60;

    public double CostUnit { get; init; } = Units[random.Next(Units.Length)];

    public double FlowUnit { get; init; } = Units[random.Next(Units.Length)];

    public FlowNetwork Network(int mostNodes = 40)
    {
        var network = new FlowNetwork(random.Next(1, random.Next(2) == 0 ? 7 : mostNodes));
        for (var left = random.Next(8 * network.NodeCount); left > 0; left--)
            AddArc(network);
        if (random.Next(3) > 0)
        {
            for (var node = 0; node < network.NodeCount; node++)
                network.AddArc(new(node), new((node + 1) % network.NodeCount), CostUnit * 3 * spread);
        }
        for (var left = random.Next(network.NodeCount + 1); left > 0; left--)
            MoveSupply(network);
        return network;
    }

    public void Edit(FlowNetwork network)
    {
        var (kind, arc) = (random.Next(40), new Arc(random.Next(network.ArcCount)));
        if (kind == 0)
            network.AddNode();
        else if (kind <= 2 || network.ArcCount == 0)
            AddArc(network);
        else if (kind <= 8)
            MoveSupply(network);
        else if (kind <= 12)
            network.SetBounds(arc, 0, 0);
        else if (kind <= 26)
            network.SetCost(arc, Cost());
        else
        {
            var (lower, upper) = Bounds();
            network.SetBounds(arc, lower, upper);
        }
    }

    private void AddArc(FlowNetwork network)
    {
        var (lower, upper) = Bounds();
        network.AddArc(AnyNode(network), AnyNode(network), Cost(), lower, upper);
    }

    private void MoveSupply(FlowNetwork network)
    {
        var amount = random.Next(spread);
        foreach (var change in new[] { amount, random.Next(200) == 0 ? 0 : -amount })
        {
            var node = AnyNode(network);
            network.SetSupply(node, FlowUnit * Math.Round(network.GetSupply(node) / FlowUnit + change));
        }
    }

    private Node AnyNode(FlowNetwork network) => new(random.Next(network.NodeCount));

    private double Cost() => CostUnit * random.Next(spread) * (random.Next(negativeOneIn) == 0 ? -1 : 1);

    private (double Lower, double Upper) Bounds()
    {
        var lower = random.Next(8) == 0 ? random.Next(-3, 3) : 0;
        return (FlowUnit * lower, random.Next(7) == 0
            ? double.PositiveInfinity : FlowUnit * (lower + random.Next(spread)));
    }
}
