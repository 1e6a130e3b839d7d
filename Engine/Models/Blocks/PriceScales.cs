namespace Boxstep;

/// <summary>
/// Units for the prices of the coupling rows, so that the box does not depend on the units of the data.
/// </summary>
internal static class PriceScales
{
    /// <summary>The price at which each row would outweigh the costs of its variables, on average.</summary>
    public static double[] OfCosts(BlockStructure structure)
    {
        var program = structure.Program;
        var (total, count) = (0.0, 0);
        foreach (var column in structure.Columns)
            (total, count) = (total + Math.Abs(program.Cost(column)), count + (program.Cost(column) != 0 ? 1 : 0));
        var typicalCost = count > 0 ? total / count : 1;
        return Scales(structure, column => program.Cost(column) is not 0 and var cost ? Math.Abs(cost) : typicalCost);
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
