namespace Boxstep;

/// <summary>
/// Gives columns the bounds that their rows imply, moved outwards a little. No feasible point reaches such a bound, so
/// there is nothing to undo. But the dual method can flip a boxed column, which shortens its first phase and lengthens
/// its steps. Bounds hinder the other rules, so this one comes last.
/// </summary>
internal static class LooseBounds
{
    private const int Passes = 2;
    private const double Margin = 0.01;

    /// <summary>A step to a bound further out would cost more accuracy than the bound is worth.</summary>
    private const double LargestBound = 1e6;

    public static void Sweep(ShrinkingProgram program)
    {
        for (var pass = 0; pass < Passes; pass++)
        {
            for (var row = 0; row < program.Matrix.RowCount; row++)
            {
                if (program.VisitRow(row))
                    Apply(program, row);
            }
        }
    }

    private static void Apply(ShrinkingProgram program, int row)
    {
        var activity = program.Activity(row);
        var sides = program.RowBounds(row);
        if (!(sides.HasUpper && activity.InfiniteBelow <= 1) && !(sides.HasLower && activity.InfiniteAbove <= 1))
            return;

        // A term that varies by less than the row has room for is not held back by it.
        var room = Math.Min(sides.Upper - activity.Range.Lower, activity.Range.Upper - sides.Lower);
        foreach (var (column, entry) in program.Matrix.Row(row))
        {
            var bounds = program.ColumnBounds(column);
            if (Math.Abs(entry) * (bounds.Upper - bounds.Lower) < room)
                continue;
            var implied = (sides - activity.Without(bounds, entry)) / entry;
            var loose = new Interval(-Tighter(-bounds.Lower, -implied.Lower), Tighter(bounds.Upper, implied.Upper));
            if (loose != bounds && loose.Lower < loose.Upper)
                program.SetColumnBounds(column, loose);
        }
    }

    private static double Tighter(double upper, double implied) =>
        Math.Abs(implied) < LargestBound ? Math.Min(upper, implied + Margin * (1 + Math.Abs(implied))) : upper;
}
