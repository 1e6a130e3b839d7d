namespace Boxstep;

/// <summary>
/// The arcs outside the tree whose reduced costs were near zero when last looked at. The list is a guide and no more:
/// nothing that is proved rests on it.
/// </summary>
internal sealed class TightArcs(FlowNetwork network, sbyte[] directions, TreePotentials potentials)
{
    private const int SampleSize = 256;
    private readonly Entry[] entries = new Entry[2 * WantedOf(network)];
    private int count;

    /// <summary>How far large parts of the tree may still be shifted before the list is out of date.</summary>
    private double reach;
    private double arcsReadWithout;

    /// <summary>The length that the list aims at.</summary>
    public int Wanted { get; } = WantedOf(network);

    public ReadOnlySpan<Entry> Entries => entries.AsSpan(0, count);

    /// <summary>Room for as many arcs as the list can hold.</summary>
    public int[] Scratch { get; } = new int[2 * WantedOf(network)];

    public void Expire(double shift) => reach -= shift;

    /// <summary>
    /// Whether the list is fit to save the reading of so many arcs. One that is out of date is made again once the
    /// reading done without it has cost as much.
    /// </summary>
    public bool AreFitToSave(double arcsToRead)
    {
        if (reach <= 0 && (arcsReadWithout += arcsToRead) > directions.Length / 8)
            List();
        return reach > 0;
    }

    /// <summary>Adds an arc that has come to rest.</summary>
    public void Add(int arc)
    {
        if (count == entries.Length)
            reach = 0;
        else
            entries[count++] = EntryOf(arc);
    }

    private static int WantedOf(FlowNetwork network) => network.NodeCount / 4 + 16;

    private Entry EntryOf(int arc) => directions[arc] > 0
        ? new Entry(arc, network.Tails[arc], network.Heads[arc])
        : new Entry(arc, network.Heads[arc], network.Tails[arc]);

    private void List()
    {
        var (tails, heads, costs, values) = (network.Tails, network.Heads, potentials.Costs, potentials.Values);
        var (limit, arcs, found, signs) = (Limit(), Scratch, 0, directions);
        for (var arc = 0; arc < signs.Length && found < arcs.Length; arc++)
        {
            arcs[found] = arc;
            var reducedCost = costs.At(arc) + values.At(heads.At(arc)) - values.At(tails.At(arc));
            found += (Math.Abs(reducedCost) <= limit ? 1 : 0) & signs[arc];
        }
        for (count = 0; count < found; count++)
            entries[count] = EntryOf(arcs[count]);

        // Among many ties the list is cut short, to leave room for the arcs that will come to rest.
        (count, reach, arcsReadWithout) = (Math.Min(count, 3 * Wanted / 2), 2 * limit + potentials.Resolution, 0);
    }

    /// <summary>The reduced cost that about the wanted number of arcs are below, judged by a sample.</summary>
    private double Limit()
    {
        Span<double> sample = stackalloc double[SampleSize];
        var size = 0;
        for (var i = 0u; i < SampleSize; i++)
        {
            var arc = (int)((ulong)(i * 0x9E3779B9u) * (ulong)directions.Length >> 32);
            if (directions[arc] != 0)
                sample[size++] = Math.Abs(potentials.ReducedCost(arc));
        }
        sample[..size].Sort();
        return size == 0 ? 0 : sample[(int)Math.Min(size - 1, (long)SampleSize * Wanted / directions.Length)];
    }

    /// <summary>An arc, with its ends in the order in which it could carry more when it was listed.</summary>
    internal readonly record struct Entry(int Arc, int From, int To);
}
