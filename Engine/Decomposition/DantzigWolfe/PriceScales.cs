namespace Boxstep;

/// <summary>
/// Units for the prices of the coupling rows, so that the box does not depend on the units of the data.
/// </summary>
internal static class PriceScales
{
    /// <summary>A penalty counts as at most so many typical costs, since the optimum mostly does without it.</summary>
    private const double LargestCost = 1e4;

    /// <summary>The price at which each row would outweigh the costs of its variables, on average.</summary>
    public static double[] OfCosts(BlockStructure structure)
    {
        var program = structure.Program;
        var (total, count, cap) = (0.0, 0, LargestCost * CostScale.Typical(program.Costs));
        foreach (var column in structure.Columns)
            (total, count) = (total + SizeOf(column), count + (program.Cost(column) != 0 ? 1 : 0));
        var typicalCost = count > 0 ? total / count : 1;
        return Scales(structure, column => SizeOf(column) is not 0 and var cost ? cost : typicalCost);

        double SizeOf(int column) => Math.Min(cap, Math.Abs(program.Cost(column)));
    }

    /// <summary>The price at which each row's coefficients are 1 on average.</summary>
    public static double[] OfRows(BlockStructure structure) => Scales(structure, _ => 1);

    private static double[] Scales(BlockStructure structure, Func<int, double> costOf) =>
        Array.ConvertAll(structure.CouplingRows, row =>
        {
            var (costs, coefficients) = (0.0, 0.0);
            foreach (var (column, coefficient) in structure.Program.Matrix.Row(row))
                (costs, coefficients) = (costs + costOf(column), coefficients + Math.Abs(coefficient));
            return double.IsNormal(costs / coefficients) ? costs / coefficients : 1;
        });
}
