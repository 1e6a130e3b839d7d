namespace Boxstep;

/// <summary>A path that carries a part of one commodity.</summary>
public sealed class CommodityRoute
{
    internal CommodityRoute(int commodity, int[] arcs, double flow) =>
        (Commodity, Arcs, Flow) = (commodity, arcs, flow);

    /// <summary>The commodity, from 0.</summary>
    public int Commodity { get; }

    /// <summary>The arcs, from the origin to the destination.</summary>
    public IReadOnlyList<int> Arcs { get; }

    /// <summary>How much it carries.</summary>
    public double Flow { get; }
}
