namespace Boxstep;

/// <summary>
/// Improves on the logical basis before a cold solve. The logical variable of an equation has to leave, so a column
/// takes its place wherever that keeps the basis triangular, and so regular and cheap (after Bixby, 1992). Only columns
/// without a cost qualify: they leave the dual values at zero, and so cost the dual method none of its feasibility.
/// </summary>
internal static class CrashBasis
{
    /// <summary>The least share of its column's largest entry that a pivot may have.</summary>
    private static readonly double PivotThreshold = Tuning.Get("CTH", 0.5);
    private static readonly double Mode = Tuning.Get("CRASH", 1);

    /// <summary>Returns whether it changed the basis.</summary>
    public static bool Install(WorkingProgram program, Basis basis)
    {
        if (Mode == 0)
            return false;
        var isTouched = new bool[program.RowCount];
        var changed = false;
        foreach (var variable in Candidates(program, basis))
        {
            var column = program.Matrix.Column(variable);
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

    /// <summary>Those with the fewest bounds first, as the likeliest to stay basic, and among them the shortest.</summary>
    private static Span<int> Candidates(WorkingProgram program, Basis basis)
    {
        var (variables, keys, count) = (new int[program.VariableCount], new long[program.VariableCount], 0);
        for (var j = 0; j < program.VariableCount; j++)
        {
            long bounds = Branchless.Count(double.IsFinite(program.Lower[j])) + Branchless.Count(double.IsFinite(program.Upper[j]));
            if (basis.IsBasic(j) || program.Lower[j] == program.Upper[j])
                continue;
            if (Mode == 1 ? program.Cost[j] != 0 : Mode == 2 ? bounds > 0 : Mode == 3 ? program.Cost[j] != 0 && bounds > 0 : Mode == 4 ? bounds > 0 && program.Matrix.Column(j).Length > 1 : false)
                continue;
            (variables[count], keys[count]) = (j, bounds << 60 | (long)Math.Min(program.Matrix.Column(j).Length, 1 << 20) << 32 | (uint)j);
            count++;
        }

        Array.Sort(keys, variables, 0, count);
        return variables.AsSpan(0, count);
    }
}
