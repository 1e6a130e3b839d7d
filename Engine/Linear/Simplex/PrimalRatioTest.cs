namespace Boxstep;

/// <summary>
/// Chooses the leaving position of the primal method in two passes (Harris, 1973): the longest step that takes no
/// basic variable beyond its tolerance, and then the largest pivot among those that reach a bound within it.
/// </summary>
internal sealed class PrimalRatioTest(
    WorkingProgram program, Basis basis, PrimalValues values, IndexedVector column, SimplexTolerances tolerances)
{
    private double[] rooms = [];

    public void Grow() => Growth.Ensure(ref rooms, program.RowCount);

    /// <summary>False if no basic variable stops the entering one within its own range.</summary>
    /// <param name="direction">+1 if the entering variable rises, −1 if it falls.</param>
    /// <param name="range">How far it can go.</param>
    /// <param name="smallest">Smaller entries of its column count as zero.</param>
    /// <param name="position">The choice.</param>
    public bool TryChoose(double direction, double range, double smallest, out int position)
    {
        var positions = column.Indices;
        var (alpha, variableAt, room) = (column.Values, basis.VariableAt, rooms);
        var (x, lower, upper, tolerance) = (values.Values, program.Lower, program.Upper, tolerances.Primal);
        var inverseReach = 0.0;
        for (var k = 0; k < positions.Length; k++)
        {
            var (j, fall) = (variableAt.At(positions[k]), direction * alpha.At(positions[k]));

            // Of the distances to the two bounds, the one behind the variable is masked out.
            room.At(k) = Branchless.When(fall > 0, x.At(j) - lower.At(j))
                + Branchless.When(fall < 0, upper.At(j) - x.At(j));
            var rate = Branchless.When(Math.Abs(fall) > smallest, Math.Abs(fall));
            var leeway = Branchless.Max(room.At(k), -tolerance / 2) + tolerance;
            inverseReach = Branchless.Max(inverseReach, rate / leeway);
        }

        position = -1;
        var reach = (1 + 1e-15) / inverseReach;
        if (range <= reach)
            return false;
        for (var k = 0; k < positions.Length; k++)
        {
            var rate = Math.Abs(alpha.At(positions[k]));
            if (room.At(k) <= reach * rate & rate > smallest)
                (position, smallest) = (positions[k], rate);
        }

        return position >= 0;
    }
}
