namespace Boxstep;

/// <summary>
/// Improves on the logical basis before a cold solve. The logical variable of an equation has to leave, so a column
/// takes its place wherever that keeps the basis triangular, and so regular and cheap (after Bixby, 1992). Only columns
/// without a cost qualify: they leave the dual values at zero, and so cost the dual method none of its feasibility.
/// </summary>
internal static class CrashBasis
{
    /// <summary>The least share of its column's largest entry that a pivot may have.</summary>
    private const double PivotThreshold = 0.5;

    /// <summary>Returns whether it changed the basis.</summary>
    public static bool Install(WorkingProgram program, Basis basis, DeadlineWatch watch)
    {
        var isTouched = new bool[program.RowCount];
        var changed = false;
        foreach (var variable in Candidates(program, basis))
        {
            var column = watch.Visit(program.Matrix.Column(variable));
            var (best, shortest) = (-1, int.MaxValue);
            var smallest = PivotThreshold * VectorKernels.MaxMagnitude(column.Values);
            foreach (var (row, entry) in column)
            {
                var (logical, length) = (program.LogicalOf[row], program.Matrix.Row(row).Length);
                if (!isTouched[row] && program.Lower[logical] == program.Upper[logical]
                    && Math.Abs(entry) >= smallest && length < shortest)
                {
                    (best, shortest) = (row, length);
                }
            }

            if (best < 0)
                continue;
            basis.SetStatus(program.LogicalOf[best], BasisStatus.AtLower);
            basis.SetStatus(variable, BasisStatus.Basic);
            foreach (var row in column.Indices)
                isTouched[row] = true;
            changed = true;
        }

        return changed;
    }

    /// <summary>The shortest first, since they bar the fewest others.</summary>
    private static List<int> Candidates(WorkingProgram program, Basis basis)
    {
        List<long> keys = [];
        for (var j = 0; j < program.VariableCount; j++)
        {
            if (!basis.IsBasic(j) && program.Cost[j] == 0 && program.Lower[j] < program.Upper[j])
                keys.Add((long)program.Matrix.Column(j).Length << 32 | (uint)j);
        }

        keys.Sort();
        return keys.ConvertAll(key => (int)key);
    }
}
