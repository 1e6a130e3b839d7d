namespace Boxstep;

/// <summary>The rule that a column is zero while a binary is off. All logical conditions come down to it.</summary>
/// <param name="Off">The bound on the binary that switches the column off.</param>
/// <param name="Column">The column.</param>
/// <param name="IsInRows">Whether rows say so too. If not, the column has no bound to write them with.</param>
internal readonly record struct ColumnSwitch(BoundChange Off, int Column, bool IsInRows)
{
    /// <summary>Whether the binary is nearer to off than to on at a point.</summary>
    public bool IsOffAt(double[] point) =>
        Math.Round(Off.IsUpper ? -point[Off.Column] : point[Off.Column]) >= Off.Value;
}
