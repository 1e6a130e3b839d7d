namespace Boxstep;

/// <summary>
/// A link's total travel time x t(x), as its chords between x / capacity = 0, 0.5, 1, 1.5, 2 and 3. The last chord has
/// no end. An expansion z widens each of the others by the factor 1 + z. The fixed cost adds to every slope.
/// </summary>
internal sealed class LinkChords
{
    /// <summary>The number of chords that end.</summary>
    public const int Finite = 4;

    private readonly double[] surcharges = new double[Finite + 1];

    public LinkChords(RoadLink link)
    {
        Link = link;
        for (var s = 0; s <= Finite; s++)
        {
            var (from, to) = (Breakpoints[s], Breakpoints[s + 1]);
            var rise = to * link.DelayAt(to * link.Capacity) - from * link.DelayAt(from * link.Capacity);
            surcharges[s] = rise / (to - from);
        }
        var first = surcharges[0];
        FirstSlope = link.EmptyCost + first;
        for (var s = 0; s <= Finite; s++)
            surcharges[s] -= first;
    }

    public RoadLink Link { get; }

    public double FirstSlope { get; }

    /// <summary>What it costs to expand the link in full.</summary>
    public double ExpansionCost => Link.Length * Link.Capacity;

    private static ReadOnlySpan<double> Breakpoints => [0, 0.5, 1, 1.5, 2, 3];

    /// <summary>By how much a chord is steeper than the first.</summary>
    public double Surcharge(int chord) => surcharges[chord];

    /// <summary>The flow at which a chord starts, without expansion.</summary>
    public double Start(int chord) => Breakpoints[chord] * Link.Capacity;

    /// <summary>The surcharges on the flow that fills so many chords, without expansion.</summary>
    public double SurchargeToFill(int chords)
    {
        var sum = 0.0;
        for (var s = 1; s < chords; s++)
            sum += surcharges[s] * (Start(s + 1) - Start(s));
        return sum;
    }

    /// <summary>How many chords it pays to fill at a price, the first among them.</summary>
    public int FilledAt(double price)
    {
        var chords = 1;
        while (chords < Finite && surcharges[chords] < price)
            chords++;
        return chords;
    }

    /// <summary>
    /// φ(y): what the link earns at a price beyond its surcharges, and so what a full expansion adds.
    /// </summary>
    public double ProfitAt(double price)
    {
        var chords = FilledAt(price);
        return price * Start(chords) - SurchargeToFill(chords);
    }

    public double TimeOf(double flow, double expansion)
    {
        var time = FirstSlope * flow;
        for (var s = 1; s <= Finite; s++)
            time += (surcharges[s] - surcharges[s - 1]) * Math.Max(0, flow - (1 + expansion) * Start(s));
        return time;
    }
}
