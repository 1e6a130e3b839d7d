namespace Boxstep;

/// <summary>
/// Weights on a program's rows, by slot, to be checked as a Farkas ray on the program's own columns. A Lagrangian
/// without costs has small prices, so a value that its blocks' tolerances let through can pass for a violation.
/// </summary>
internal readonly struct RowWeights(LinearProgram program, double[] weights)
{
    /// <summary>
    /// Whether no point meets these rows within the bounds of these columns, with ±<paramref name="reach"/> for a
    /// missing bound. First it clears the weights of rows that lack the bound which their sign selects.
    /// </summary>
    public bool Refute(int[] rows, int[] columns, double reach)
    {
        var margin = 0.0;
        foreach (var row in rows)
        {
            var bound = weights[row] > 0 ? program.Rows.Lower(row) : program.Rows.Upper(row);
            if (double.IsInfinity(bound))
                weights[row] = 0;
            else
                margin += Discounted(weights[row] * bound);
        }

        foreach (var column in columns)
        {
            var entry = program.Matrix.Column(column).Dot(weights);
            var bound = entry > 0 ? program.Columns.Upper(column) : program.Columns.Lower(column);
            margin += Discounted(double.IsFinite(bound) ? -entry * bound : -Math.Abs(entry) * reach);
        }
        return margin > 0;

        static double Discounted(double term) => term - SimplexTolerances.CancelledSum * Math.Abs(term);
    }
}
