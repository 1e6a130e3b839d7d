namespace Boxstep;

/// <summary>
/// Rounds the rows of the simplex tableau whose basic variable is an integer with a fractional value (Gomory, 1960).
/// The row is summed afresh from the rows of the relaxation, so the cut is valid whatever errors the factors have.
/// </summary>
internal sealed class GomorySeparator(RowRounding rounding) : ISeparator
{
    /// <summary>A value that is nearer to a whole number gives a cut that magnifies errors.</summary>
    private const double LeastFraction = 0.005;

    /// <summary>Weights below this share of the largest are noise.</summary>
    private const double WeightNoise = 1e-10;

    private const int MostRowsAtRoot = 200;
    private const int MostRowsInTree = 20;

    private readonly List<(double Score, int Position)> candidates = [];

    public MipFeatures Feature => MipFeatures.GomoryCuts;

    public void Separate(SeparationPoint point, CutPool pool)
    {
        var relaxation = point.Relaxation;
        candidates.Clear();
        for (var position = 0; position < point.Rows.Count; position++)
        {
            var variable = relaxation.BasicVariables[position];
            var fraction = point.Values[variable] - Math.Floor(point.Values[variable]);
            var isInteger = variable < point.ColumnCount
                ? point.Program.IsInteger[variable]
                : point.Rows.IsIntegral(variable - point.ColumnCount);
            var unit = relaxation.Unit(variable);
            if (isInteger && fraction is > LeastFraction and < 1 - LeastFraction)
            {
                candidates.Add(
                    (-fraction * (1 - fraction) / (relaxation.EdgeWeight(position) * unit * unit), position));
            }
        }

        candidates.Sort();
        var workLimit = rounding.Work + 20_000 + 50L * point.Program.Matrix.EntryCount;
        foreach (var (_, position) in candidates.Take(point.IsAtRoot ? MostRowsAtRoot : MostRowsInTree))
        {
            var (weights, largest) = (relaxation.InverseRow(position), 0.0);
            var unit = relaxation.Unit(relaxation.BasicVariables[position]);
            foreach (var row in weights.Indices)
                largest = Math.Max(largest, Math.Abs(weights[row]));
            rounding.Clear();
            foreach (var row in weights.Indices)
            {
                if (Math.Abs(weights[row]) > WeightNoise * largest)
                    rounding.AddRow(row, weights[row] * unit / relaxation.Unit(point.ColumnCount + row));
            }

            rounding.TryCut(pool);
            if (rounding.Work > workLimit)
                break;
        }
    }
}
