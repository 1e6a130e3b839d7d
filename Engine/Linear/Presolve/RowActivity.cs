using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Boxstep;

/// <summary>
/// The least and the most that a row can be within its columns' bounds, as the two lanes of a vector. Infinite terms
/// are counted, not added, so that one term can be taken out again.
/// </summary>
internal readonly struct RowActivity(Vector128<double> sums, Vector128<long> infinities)
{
    /// <summary>A term this large would swamp the others, and counts as infinite.</summary>
    private const double Huge = 1e9;

    public long InfiniteBelow => infinities[0];

    public long InfiniteAbove => infinities[1];

    public Interval Range
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var isFinite = Vector128.Equals(infinities, Vector128<long>.Zero).AsDouble();
            var open = Vector128.Create(double.NegativeInfinity, double.PositiveInfinity);
            var range = Vector128.ConditionalSelect(isFinite, sums, open);
            return new Interval(range[0], range[1]);
        }
    }

    public static RowActivity Of(SparseLine row, Interval[] columnBounds)
    {
        var (sums, infinities) = (Vector128<double>.Zero, Vector128<long>.Zero);
        foreach (var (column, entry) in row)
        {
            var (modest, infinite) = Term(in columnBounds.At(column), entry);
            (sums, infinities) = (sums + modest, infinities + infinite);
        }

        return new RowActivity(sums, infinities);
    }

    /// <summary>The range of the row without the term of a column that has these bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Without(in Interval bounds, double entry)
    {
        var (modest, infinite) = Term(in bounds, entry);
        return new RowActivity(sums - modest, infinities - infinite).Range;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<double> Modest, Vector128<long> Infinite) Term(in Interval bounds, double entry)
    {
        var (ends, factor) = (Vector128.Create(bounds.Lower, bounds.Upper), Vector128.Create(entry));
        var reversed = Vector128.Shuffle(ends, Vector128.Create(1, 0));
        var term = factor * Vector128.ConditionalSelect(Vector128.LessThan(factor, default), reversed, ends);
        var isModest = Vector128.LessThan(Vector128.Abs(term), Vector128.Create(Huge));
        return (term & isModest, isModest.AsInt64() + Vector128<long>.One);
    }
}
