using System.Numerics;

namespace Boxstep;

/// <summary>Facts about a span of numbers, found with a vector body and a scalar tail. None may be NaN.</summary>
internal static class VectorScans
{
    /// <summary>The least and the greatest of at least one number.</summary>
    public static (double Least, double Most) Range(ReadOnlySpan<double> values)
    {
        var (least, most, j) = (new Vector<double>(values[0]), new Vector<double>(values[0]), 0);
        for (; j + Vector<double>.Count <= values.Length; j += Vector<double>.Count)
        {
            var block = new Vector<double>(values[j..]);
            least = Vector.ConditionalSelect(Vector.LessThan(block, least), block, least);
            most = Vector.ConditionalSelect(Vector.GreaterThan(block, most), block, most);
        }
        var (low, high) = (values[0], values[0]);
        for (var lane = 0; lane < Vector<double>.Count; lane++)
            (low, high) = (Math.Min(low, least[lane]), Math.Max(high, most[lane]));
        foreach (var value in values[j..])
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        return (low, high);
    }

    /// <summary>How many numbers do not exceed a limit.</summary>
    public static int CountUpTo(double limit, ReadOnlySpan<double> values)
    {
        var (counts, limits, j) = (Vector<long>.Zero, new Vector<double>(limit), 0);
        for (; j + Vector<double>.Count <= values.Length; j += Vector<double>.Count)
            counts -= Vector.LessThanOrEqual(new Vector<double>(values[j..]), limits);
        var count = (int)Vector.Sum(counts);
        foreach (var value in values[j..])
            count += value <= limit ? 1 : 0;
        return count;
    }

    /// <summary>Whether every number is whole; true of none.</summary>
    public static bool AreWhole(ReadOnlySpan<double> values)
    {
        var j = 0;
        for (; j + Vector<double>.Count <= values.Length; j += Vector<double>.Count)
        {
            var block = new Vector<double>(values[j..]);
            if (block != Vector.Floor(block))
                return false;
        }
        while (j < values.Length && values[j] == Math.Floor(values[j]))
            j++;
        return j == values.Length;
    }
}
