using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// The components that have several cuts, packed for many quick passes. Each cut stands as its difference from the
/// heaviest of its component, since what they share cannot change which is the lowest.
/// </summary>
internal sealed class CutDifferences(int dimension)
{
    private readonly double[] scratch = new double[dimension];
    private readonly Entry[] merged = new Entry[dimension + 1];
    private readonly List<Column> columns = [];
    private readonly List<int> starts = [0];
    private Entry[] entries = [];
    private int used;

    /// <summary>The number of components.</summary>
    public int Count => starts.Count - 1;

    public Span<Column> All => CollectionsMarshal.AsSpan(columns);

    public Span<Column> this[int component] => All[starts[component]..starts[component + 1]];

    public void Clear()
    {
        columns.Clear();
        starts.RemoveRange(1, Count);
        used = 0;
    }

    /// <summary>Adds a component.</summary>
    public void Add(ReadOnlySpan<HeldCut> cuts, HeldCut heaviest)
    {
        var key = heaviest.Cut;
        foreach (var held in cuts)
        {
            var (cut, start) = (held.Cut, used);
            if (held != heaviest)
            {
                Growth.Ensure(ref entries, used + cut.Slope.Length + key.Slope.Length);
                cut.Function.AddSlopeTo(scratch, 1);
                key.Function.AddSlopeTo(scratch, -1);
                TakeFromScratch(cut.Coordinates);
                TakeFromScratch(key.Coordinates);
            }
            columns.Add(new Column(held, start, used - start, cut.Sign * (cut.Constant - key.Constant), held.Weight));
        }
        starts.Add(columns.Count);
    }

    public ReadOnlySpan<Entry> SlopeOf(in Column column) => Unchecked.Slice(entries, column.Start, column.Length);

    public double ValueAt(in Column column, double[] point)
    {
        var value = column.Constant;
        foreach (var (i, slope) in SlopeOf(column))
            value += slope * point.At(i);
        return value;
    }

    /// <summary>The slope of one cut less that of another. The next call overwrites it.</summary>
    public ReadOnlySpan<Entry> SlopeBetween(in Column from, in Column to)
    {
        if (from.Length == 0)
            return SlopeOf(to);
        var (dense, target, count) = (scratch, merged, 0);
        foreach (var (i, slope) in SlopeOf(from))
            dense.At(i) = -slope;
        foreach (var (i, slope) in SlopeOf(to))
            count += Take(i, dense.At(i) + slope, dense, ref target[count]);
        foreach (var (i, _) in SlopeOf(from))
            count += Take(i, dense.At(i), dense, ref target[count]);
        return target.AsSpan(0, count);
    }

    private void TakeFromScratch(ReadOnlySpan<int> coordinates)
    {
        var (dense, target, end) = (scratch, entries, used);
        foreach (var i in coordinates)
            end += Take(i, dense.At(i), dense, ref target[end]);
        used = end;
    }

    /// <summary>Writes an entry, and clears its place in the dense vector.</summary>
    /// <returns>1 if the entry is worth keeping; 0 if it is zero.</returns>
    private static int Take(int i, double slope, double[] dense, ref Entry target)
    {
        (target, dense.At(i)) = (new Entry(i, slope), 0);
        return Branchless.Count(slope != 0);
    }

    internal readonly record struct Entry(int Coordinate, double Slope);

    /// <summary>A cut less the heaviest, with a working copy of its weight.</summary>
    internal record struct Column(HeldCut Held, int Start, int Length, double Constant, double Weight)
    {
        /// <summary>Its value when it was last looked at.</summary>
        public double Value { get; set; }
    }
}
