namespace Boxstep;

/// <summary>
/// The least and the most that a row can be within its columns' bounds. Infinite terms are counted, not added, so that
/// one term can be taken out again.
/// </summary>
internal readonly record struct RowActivity(double Least, double Most, int InfiniteBelow, int InfiniteAbove)
{
    /// <summary>A term this large would swamp the others, and counts as infinite.</summary>
    private const double Huge = 1e9;

    public Interval Range => new(
        InfiniteBelow > 0 ? double.NegativeInfinity : Least, InfiniteAbove > 0 ? double.PositiveInfinity : Most);

    public static RowActivity Of(SparseLine row, Interval[] columnBounds)
    {
        var (least, most, below, above) = (0.0, 0.0, 0, 0);
        foreach (var (column, entry) in row)
        {
            var term = columnBounds.At(column) * entry;
            least += Branchless.When(IsModest(term.Lower), term.Lower);
            most += Branchless.When(IsModest(term.Upper), term.Upper);
            below += Branchless.Count(!IsModest(term.Lower));
            above += Branchless.Count(!IsModest(term.Upper));
        }

        return new RowActivity(least, most, below, above);
    }

    /// <summary>The range of the row without one of its terms.</summary>
    public Interval Without(Interval term) => new RowActivity(
        Least - Branchless.When(IsModest(term.Lower), term.Lower),
        Most - Branchless.When(IsModest(term.Upper), term.Upper),
        InfiniteBelow - Branchless.Count(!IsModest(term.Lower)),
        InfiniteAbove - Branchless.Count(!IsModest(term.Upper))).Range;

    private static bool IsModest(double term) => Math.Abs(term) < Huge;
}
