namespace Boxstep;

/// <summary>
/// A point or a direction in a program's variables, by slot, to be checked on the program's own rows.
/// </summary>
internal readonly struct ProgramVector(LinearProgram program, double[] values, bool isRay)
{
    public double[] Values => values;

    /// <summary>The objective at the point, or its rate of change along the ray.</summary>
    public double Objective()
    {
        var sum = isRay ? 0 : program.ObjectiveConstant;
        for (var column = 0; column < values.Length; column++)
            sum += program.Cost(column) * values[column];
        return sum;
    }

    /// <summary>Whether the objective improves along the ray, by more than the tolerance times its terms.</summary>
    public bool Improves(double tolerance)
    {
        var magnitude = 0.0;
        for (var column = 0; column < values.Length; column++)
            magnitude += Math.Abs(program.Cost(column) * values[column]);
        return (program.Sense == Sense.Minimize ? -Objective() : Objective()) > tolerance * magnitude;
    }

    /// <summary>
    /// Whether a point lies within the bounds of these rows and columns, or a ray never leaves them. The tolerance is
    /// relative to the size of a row's terms, or to 1 if that is more.
    /// </summary>
    public bool Satisfies(int[] rows, int[] columns, double tolerance)
    {
        foreach (var column in columns)
        {
            if (!IsWithin(program.Columns, column, values[column], tolerance * Math.Max(1, Math.Abs(values[column]))))
                return false;
        }
        foreach (var row in rows)
        {
            var (activity, magnitude) = (0.0, 0.0);
            foreach (var (column, coefficient) in program.Matrix.Row(row))
            {
                activity += coefficient * values[column];
                magnitude += Math.Abs(coefficient * values[column]);
            }
            if (!IsWithin(program.Rows, row, activity, tolerance * Math.Max(1, magnitude)))
                return false;
        }
        return true;
    }

    private bool IsWithin(SlotTable table, int slot, double value, double slack) =>
        value >= Limit(table.Lower(slot)) - slack && value <= Limit(table.Upper(slot)) + slack;

    private double Limit(double bound) => isRay && double.IsFinite(bound) ? 0 : bound;
}
