namespace Boxstep;

/// <summary>
/// Rounds each tight row of the program. If that gives no cut, it adds another row so as to cancel the continuous
/// column that is furthest from its bounds, and tries again (Marchand and Wolsey, 2001). In a network this follows a
/// path, and finds the cuts around a set of nodes.
/// </summary>
internal sealed class AggregatedRowSeparator(RowRounding rounding) : ISeparator
{
    private const int MostRows = 6;

    /// <summary>The weights of two rows in one sum lie within this factor.</summary>
    private const double WidestWeightRange = 1e4;

    /// <summary>The entries that a round may visit for each of the matrix. The next goes on where it stopped.</summary>
    private const int WorkPerEntryAtRoot = 100, WorkPerEntryInTree = 20;

    private readonly List<int> used = [];
    private readonly Xorshift random = new();
    private int start = -1;

    public MipFeatures Feature => MipFeatures.AggregatedRowCuts;

    public void Separate(SeparationPoint point, CutPool pool)
    {
        long workPerEntry = point.IsAtRoot ? WorkPerEntryAtRoot : WorkPerEntryInTree;
        var workLimit = rounding.Work + 20_000 + workPerEntry * point.Program.Matrix.EntryCount;
        for (var k = 0; k < point.Program.RowCount && rounding.Work < workLimit; k++)
        {
            start = (start + 1) % point.Program.RowCount;
            if (!IsTight(point, start) || !HasColumnOffBounds(point, start))
                continue;
            rounding.Clear();
            rounding.AddRow(start, 1);
            used.Clear();
            used.Add(start);
            while (!rounding.TryCut(pool) && used.Count < MostRows && Choose(point) is var (row, weight))
            {
                rounding.AddRow(row, weight);
                used.Add(row);
            }
        }
    }

    private static bool IsTight(SeparationPoint point, int row) => point.Slack(row) <= MipTolerances.Feasibility;

    private static bool HasColumnOffBounds(SeparationPoint point, int row)
    {
        foreach (var column in point.Rows.Terms(row).Indices)
        {
            if (point.Relaxation.IsBasic(column))
                return true;
        }

        return false;
    }

    /// <summary>Of the tight rows that can cancel the column, a short one; chance decides between equals.</summary>
    private (int Row, double Weight)? Choose(SeparationPoint point)
    {
        (int Row, double Weight)? best = null;
        var furthest = MipTolerances.Feasibility;
        foreach (var column in rounding.Variables)
        {
            if (column >= point.ColumnCount || point.Domain.IsBinary(column) || rounding.Entry(column) == 0
                || point.DistanceToBounds(column) is var distance && distance <= furthest)
            {
                continue;
            }

            var least = double.PositiveInfinity;
            foreach (var (row, entry) in point.Program.Matrix.Column(column))
            {
                var weight = -rounding.Entry(column) / entry;
                if (!IsTight(point, row) || used.Contains(row)
                    || Math.Abs(weight) is > WidestWeightRange or < 1 / WidestWeightRange)
                {
                    continue;
                }

                var length = point.Rows.Terms(row).Length * (1 + random.NextShare());
                if (length < least)
                    (best, least, furthest) = ((row, weight), length, distance);
            }
        }

        return best;
    }
}
