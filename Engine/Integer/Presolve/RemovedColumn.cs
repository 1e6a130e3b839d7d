namespace Boxstep;

/// <summary>
/// A column that presolve has removed, and how postsolve finds its value: the one nearest to zero within its bounds and
/// some rows, whose other columns have their values by then.
/// </summary>
internal readonly record struct RemovedColumn(
    int Column, double Lower, double Upper, bool IsInteger, RemovedColumn.Row[] Rows)
{
    public void Recover(double[] values)
    {
        var (lower, upper) = (Lower, Upper);
        foreach (var row in Rows)
        {
            var rest = CompensatedSum.Dot(row.Others, values).Sum;
            var (first, second) = (-rest.Minus(row.Lower) / row.Entry, -rest.Minus(row.Upper) / row.Entry);
            (lower, upper) = (Math.Max(lower, Math.Min(first, second)), Math.Min(upper, Math.Max(first, second)));
        }

        if (IsInteger)
        {
            (lower, upper) =
                (Math.Ceiling(lower - MipTolerances.DataError), Math.Floor(upper + MipTolerances.DataError));
        }
        values[Column] = Math.Clamp(Math.Min(Math.Max(0, lower), upper), Lower, Upper);
    }

    /// <summary>The row Lower ≤ Entry × the column + Σ Values × Columns ≤ Upper.</summary>
    internal sealed record Row(double Entry, int[] Columns, double[] Values, double Lower, double Upper)
    {
        public SparseLine Others => new(Columns, Values);
    }
}
