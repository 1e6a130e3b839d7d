namespace Boxstep;

/// <summary>
/// Tells the coefficients that rounding left where the caller meant a zero, such as cos 90° = 6e-17. Only values far
/// beyond the digits of the other terms could make such a coefficient count, so a ray is not held to it, and
/// subproblems go without it. The last check sees it like any other.
/// </summary>
internal static class Residue
{
    /// <summary>A row or column whose entries are all smaller than this is residue throughout.</summary>
    public const double SmallestLine = 1e-14;

    /// <summary>Terms that add more than this to a row are not excused, however small their coefficients are.</summary>
    public const double LargestSum = 1e-9;

    private const double LargestShare = 1e-12;

    /// <summary>Whether a coefficient is small enough to be worth the full test.</summary>
    public static bool IsTiny(double entry) => Math.Abs(entry) < LargestShare;

    /// <summary>The size of the larger of a row's finite bounds; 0 if it has none.</summary>
    public static double SizeOfBounds(double lower, double upper) =>
        Math.Max(double.IsFinite(lower) ? Math.Abs(lower) : 0, double.IsFinite(upper) ? Math.Abs(upper) : 0);

    /// <summary>Whether it is tiny in itself, in its row and in its column, so that no unit explains it.</summary>
    /// <param name="entry">The coefficient.</param>
    /// <param name="largestInRow">The size of the row's largest coefficient, or of its finite bound.</param>
    /// <param name="largestInColumn">That of the column's largest coefficient, or of its cost in typical costs.</param>
    public static bool Is(double entry, double largestInRow, double largestInColumn) =>
        IsTiny(entry) && IsTiny(entry / Math.Min(largestInRow, largestInColumn));
}
