namespace Boxstep;

/// <summary>
/// A one-way road. At flow x it takes the time t(x) = FreeFlowTime × (1 + Congestion × (x / Capacity)^Power), the
/// function of the US Bureau of Public Roads.
/// </summary>
/// <param name="From">The node where it starts, from 0.</param>
/// <param name="To">The node where it ends, from 0.</param>
/// <param name="Capacity">
/// The flow at which the delay is <paramref name="Congestion"/> times the free-flow time.
/// </param>
/// <param name="Length">Its length, which with its capacity gives the cost of expanding it.</param>
/// <param name="FreeFlowTime">The time when empty.</param>
/// <param name="Congestion">The factor that is often called B.</param>
/// <param name="Power">How steeply the time rises.</param>
public readonly record struct RoadLink(
    int From, int To, double Capacity, double Length, double FreeFlowTime, double Congestion = 0.15, double Power = 4)
{
    /// <summary>For an object initialiser, which gets the usual congestion and power too.</summary>
    public RoadLink()
        : this(0, 0, 0, 0, 0)
    {
    }

    /// <summary>
    /// What each trip pays for the link besides its travel time, in units of time: a toll, or a cost of distance.
    /// Routes and objectives count it, and <see cref="TimeAt"/> does not.
    /// </summary>
    public double FixedCost { get; init; }

    /// <summary>Whether the time depends on the flow.</summary>
    internal bool IsCongestible => FreeFlowTime > 0 && Congestion > 0 && Power > 0;

    /// <summary>t(0). With power 0 the congestion term is a constant.</summary>
    internal double EmptyTime => FreeFlowTime * (Power == 0 ? 1 + Congestion : 1);

    /// <summary>What a trip pays for the empty link.</summary>
    internal double EmptyCost => EmptyTime + FixedCost;

    /// <summary>The travel time at a flow.</summary>
    public double TimeAt(double flow) => EmptyTime + DelayAt(flow);

    /// <summary>t(x) - t(0).</summary>
    internal double DelayAt(double flow) =>
        IsCongestible ? FreeFlowTime * Congestion * Math.Pow(flow / Capacity, Power) : 0;

    /// <summary>What is wrong with the numbers, if anything.</summary>
    internal string? Fault =>
        !Array.TrueForAll([Capacity, Length, FreeFlowTime, Congestion], number => number is >= 0 and <= 1e30)
            ? "a link's capacity, length, free-flow time and B must be from 0 to 1e30"
        : FixedCost is not (>= 0 and <= 1e30) ? "a link's fixed cost, of toll and distance, must be from 0 to 1e30"
        : Power is not (>= 0 and <= 50) ? "a link's power must be from 0 to 50"
        : IsCongestible && Capacity == 0 ? "a link whose time rises with its flow needs a capacity above 0"
        : null;
}
