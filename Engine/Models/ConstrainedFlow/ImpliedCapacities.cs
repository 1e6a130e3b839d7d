namespace Boxstep;

/// <summary>
/// The most that each arc can carry in any feasible flow: no more than can reach its tail, nor than can leave its head.
/// A charge that is spread over this, and not over a generous capacity, gives a far better bound.
/// </summary>
internal static class ImpliedCapacities
{
    /// <summary>Each sweep carries a limit one arc further. Few models have more layers than this.</summary>
    private const int Sweeps = 4;

    /// <summary>A limit below this share of the terms behind it may be rounding error, and is not used.</summary>
    private const double Trusted = 1e-6;

    public static double[] Of(FlowNetwork network)
    {
        var (tails, heads, lowers) = (network.Tails, network.Heads, network.Lowers);
        var most = network.Uppers[..network.ArcCount];
        var nodes = new Throughput[network.NodeCount];
        for (var (sweep, hasShrunk) = (0, true); sweep < Sweeps && hasShrunk; sweep++)
        {
            for (var node = 0; node < nodes.Length; node++)
                nodes[node] = new Throughput(network.Supplies[node]);
            for (var arc = 0; arc < most.Length; arc++)
            {
                nodes[tails[arc]].AddLeaving(lowers[arc], most[arc]);
                nodes[heads[arc]].AddEntering(lowers[arc], most[arc]);
            }

            hasShrunk = false;
            for (var arc = 0; arc < most.Length; arc++)
            {
                var limit = lowers[arc] + Math.Min(nodes[tails[arc]].MostToSend, nodes[heads[arc]].MostToTake);
                hasShrunk |= limit < most[arc];
                most[arc] = Math.Min(most[arc], limit);
            }
        }
        return most;
    }

    /// <summary>How much a node can send or take beyond its arcs' lower bounds.</summary>
    private struct Throughput(double supply)
    {
        private double toSend = supply, toTake = -supply, size = Math.Abs(supply);

        public readonly double MostToSend => toSend > Trusted * size ? toSend : double.PositiveInfinity;

        public readonly double MostToTake => toTake > Trusted * size ? toTake : double.PositiveInfinity;

        public void AddLeaving(double lower, double upper) =>
            (toSend, toTake, size) = (toSend - lower, toTake + upper, size + Math.Abs(lower) - Math.Min(0, upper));

        public void AddEntering(double lower, double upper) =>
            (toSend, toTake, size) = (toSend + upper, toTake - lower, size + Math.Abs(lower) - Math.Min(0, upper));
    }
}
