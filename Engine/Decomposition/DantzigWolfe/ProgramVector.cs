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
        var sum = new CompensatedSum(isRay ? 0 : program.ObjectiveConstant);
        foreach (var column in new NonzeroIndices(values))
            sum.AddProduct(program.Cost(column), values[column]);
        return sum.Value;
    }

    /// <summary>
    /// Whether the objective improves without end along the ray, by the simplex method's measure. It clears the
    /// elements that are noise, and those that move towards a bound.
    /// </summary>
    public bool ProvesUnbounded(int[] rows, int[] columns) =>
        RayCheck.Passes(new Ray(this, program, rows, columns), VectorKernels.MaxMagnitude(values));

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
        return MeetsRows(rows, tolerance, leastSize: 1);
    }

    private bool Improves()
    {
        var magnitude = 0.0;
        for (var column = 0; column < values.Length; column++)
            magnitude += Math.Abs(program.Cost(column) * values[column]);
        return (program.Sense == Sense.Minimize ? -Objective() : Objective()) > RayCheck.CancelledShare * magnitude;
    }

    private bool MeetsRows(int[] rows, double tolerance, double leastSize)
    {
        foreach (var row in rows)
        {
            var (activity, magnitude) = program.Matrix.Row(row).DotWithSize(values);
            if (!IsWithin(program.Rows, row, activity, tolerance * Math.Max(leastSize, magnitude)))
                return false;
        }
        return true;
    }

    private bool IsWithin(SlotTable table, int slot, double value, double slack) =>
        value >= Limit(table.Lower(slot)) - slack && value <= Limit(table.Upper(slot)) + slack;

    private double Limit(double bound) => isRay && double.IsFinite(bound) ? 0 : bound;

    private sealed class Ray(ProgramVector rates, LinearProgram program, int[] rows, int[] columns) : IRay
    {
        public bool DropUpTo(double noise)
        {
            foreach (var column in columns)
            {
                var rate = rates.Values[column];
                if (Math.Abs(rate) <= noise || !rates.IsWithin(program.Columns, column, rate, 0))
                    rates.Values[column] = 0;
            }

            return true;
        }

        public bool Holds() => rates.Improves() && rates.MeetsRows(rows, RayCheck.CancelledShare, leastSize: 0);
    }
}
