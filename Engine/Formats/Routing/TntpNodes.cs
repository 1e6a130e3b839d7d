namespace Boxstep;

/// <summary>
/// The nodes of a TNTP network. They are numbered from 1 to their count, unless a link has a number outside that range;
/// then they are the numbers that the links have, in rising order.
/// </summary>
internal sealed class TntpNodes
{
    /// <summary>Up to here every whole number is a double, which a solution prints in full.</summary>
    private const long LargestNumber = 999_999_999_999_999;

    private readonly long[] numbers;

    /// <param name="text">The network's file, read to its end.</param>
    /// <param name="metadata">Its metadata.</param>
    /// <param name="count">The number of nodes that they give.</param>
    /// <param name="ends">The numbers at the ends of the links, with their lines.</param>
    public TntpNodes(TextScanner text, TntpMetadata metadata, int count, IEnumerable<(long Number, int Line)> ends)
    {
        var (stray, strayLine) = ends.FirstOrDefault(end => end.Number < 1 || end.Number > count);
        HasGaps = strayLine > 0;
        if (!HasGaps)
            text.CheckClaim(count, "nodes", metadata.LineOf("NUMBER OF NODES"));
        numbers = HasGaps
            ? [.. ends.Select(end => end.Number).Distinct().Order()]
            : [.. Enumerable.Range(1, count).Select(number => (long)number)];

        // The count is all that can show a mistyped number.
        if (numbers.Length != count)
        {
            var mismatch = $"the node {stray} is not from 1 to {count}, and the links have {numbers.Length} " +
                $"different nodes where <NUMBER OF NODES> is {count}";
            if (numbers.Length > count)
                throw text.Error(mismatch, strayLine);
            text.Warn(mismatch, strayLine);
        }

        var firstThrough = metadata.Number("FIRST THRU NODE") ?? 0;
        if (firstThrough < 0 || !double.IsInteger(firstThrough) || firstThrough > numbers.LastOrDefault() + 1)
        {
            throw text.Error(
                $"the first through node must be a whole number from 0 to {numbers.LastOrDefault() + 1}",
                metadata.LineOf("FIRST THRU NODE"));
        }
        FirstThrough = numbers.Count(number => number < firstThrough);
    }

    public bool HasGaps { get; }

    public IReadOnlyList<long> Numbers => field ??= Array.AsReadOnly(numbers);

    /// <summary>The index of the first node that trips may pass through.</summary>
    public int FirstThrough { get; }

    public static long ToNumber(TextScanner text, ReadOnlySpan<char> word, string what) =>
        text.ToNumber(word, what) is >= 0 and <= LargestNumber and var number && double.IsInteger(number)
            ? (long)number
            : throw text.Error($"{what} must be a whole number of up to 15 digits, but is {TextScanner.Quote(word)}");

    /// <summary>The index of a node; negative if there is none of that number.</summary>
    public int IndexOf(long number) => Array.BinarySearch(numbers, number);
}
