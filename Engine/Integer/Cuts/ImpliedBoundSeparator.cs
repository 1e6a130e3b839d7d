namespace Boxstep;

/// <summary>
/// Probes each binary that is fractional at the root, once. What it implies for another binary goes to the clique
/// table, and what it implies for any other column is a variable bound, which is a cut where the point violates it
/// (Savelsbergh, 1994).
/// </summary>
internal sealed class ImpliedBoundSeparator(CliqueTable table, CutBuilder builder, int columnCount) : ISeparator
{
    private readonly bool[] isProbed = new bool[columnCount];

    public MipFeatures Feature => MipFeatures.ImpliedBoundCuts;

    public void Separate(SeparationPoint point, CutPool pool)
    {
        var domain = point.Domain;
        var workLimit = domain.Rows.Work + 100_000 + 20L * point.Program.Matrix.EntryCount;
        foreach (var (column, _) in point.Fractional)
        {
            if (!point.IsAtRoot || domain.IsInfeasible || domain.Rows.Work > workLimit)
                break;
            if (isProbed[column])
                continue;
            isProbed[column] = true;
            Probe(point, 2 * column);
            Probe(point, 2 * column + 1);
        }

        point.ChooseVariableBounds();
        for (var literal = 0; literal < 2 * columnCount; literal++)
        {
            var bound = point.NearestBound(literal);
            if (!(point.DistanceFrom(literal, bound) < -MipTolerances.LeastEfficacy))
                continue;
            builder.Start(-bound.IfZero);
            builder.Add(bound.Binary, bound.Slope);
            builder.Add(literal >> 1, 2 * (literal & 1) - 1);
            if (builder.Finish() is { } cut)
                pool.Add(cut);
        }
    }

    private void Probe(SeparationPoint point, int literal)
    {
        var domain = point.Domain;
        if (!domain.IsBinary(literal >> 1) || domain.IsInfeasible)
            return;
        var isFeasible = domain.Try(BoundChange.True(literal));
        table.MarkNeighbors(literal);
        for (var position = domain.StartOf(1) + 1; isFeasible && position < domain.TrailLength; position++)
        {
            var (implied, value) = domain[position].Change;
            var otherwise = domain.GlobalBounds[implied];
            if (!domain.IsBinary(implied >> 1))
            {
                var (ifZero, ifOne) = (literal & 1) == 0 ? (otherwise, value) : (value, otherwise);
                point.VariableBounds.Add(implied, new(literal >> 1, ifZero, ifOne));
            }
            else if (!table.IsMarked(implied ^ 1))
            {
                table.Add([literal, implied ^ 1]);
            }
        }

        domain.BacktrackTo(0);
        if (!isFeasible)
            domain.Tighten(BoundChange.True(literal ^ 1));
        domain.Propagate();
    }
}
