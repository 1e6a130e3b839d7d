namespace Boxstep;

/// <summary>
/// Cuts for flows that binaries switch on. The demand of a set of nodes has to enter it, and an arc j brings at most
/// Dⱼ yⱼ of it, where Dⱼ is the demand that it reaches. So Σ min(xⱼ, Dⱼ yⱼ) ≥ the demand (Van Roy and Wolsey, 1985).
/// These are the directed cuts of a network, and the (l, S) inequalities of lot sizing. A set grows from each node with
/// a demand, always by the tail of the arc that brings most.
/// </summary>
internal sealed class DicutSeparator(SeparationPoint point, CutBuilder builder) : ISeparator
{
    /// <summary>A cut has to miss the demand by this share.</summary>
    private const double LeastShortfall = 0.001;

    private const int MostCutsPerSet = 4;

    /// <summary>A set grows by at most so many nodes after its last cut.</summary>
    private const int Patience = 100;

    private const int WorkPerEntry = 100;

    private readonly NodeSet set = new(point);

    /// <summary>For each column, the binary that is least open among those that hold it at its lower bound.</summary>
    private readonly Gate[] gates = new Gate[point.ColumnCount];

    /// <summary>Each row's activity with all columns at their lower bounds; NaN if the row is no node.</summary>
    private readonly double[] offsets = new double[point.Program.RowCount];
    private int nextStart;

    public MipFeatures Feature => MipFeatures.DicutCuts;

    /// <summary>The entries visited so far.</summary>
    public long Work => set.Work;

    public void Separate(SeparationPoint point, CutPool pool)
    {
        if (!TryChooseGates())
            return;
        for (var row = 0; row < offsets.Length; row++)
            offsets[row] = Offset(row);
        var workLimit = set.Work + 20_000 + (point.IsAtRoot ? WorkPerEntry : 5L) * point.Program.Matrix.EntryCount;
        for (var k = 0; k < offsets.Length && set.Work < workLimit; k++)
        {
            nextStart = (nextStart + 1) % offsets.Length;
            Grow(nextStart, 1, pool);
            Grow(nextStart, -1, pool);
        }
    }

    /// <returns>Whether any continuous column flows through a gate that is partly open.</returns>
    private bool TryChooseGates()
    {
        var isFractional = false;
        for (var column = 0; column < gates.Length; column++)
        {
            var (lower, best) = (point.Lower(column), new Gate(-1, double.PositiveInfinity, 0));
            foreach (var bound in point.VariableBounds.Of(2 * column + 1))
            {
                var isOnAtOne = bound.IfOne < bound.IfZero;
                var opening = isOnAtOne ? point.Values[bound.Binary] : 1 - point.Values[bound.Binary];
                if (-Math.Max(bound.IfZero, bound.IfOne) <= lower && opening < best.Opening)
                {
                    best = new(
                        2 * bound.Binary + (isOnAtOne ? 0 : 1), opening, -Math.Min(bound.IfZero, bound.IfOne) - lower);
                }
            }

            isFractional |= best.Literal >= 0 && !MipTolerances.IsWhole(best.Opening);
            gates[column] = point.Domain.IsBinary(column) ? new(2 * column, point.Values[column], 1) : best;
        }

        return isFractional;
    }

    /// <summary>A row of binaries alone is no node, and nor is a variable bound.</summary>
    private double Offset(int row)
    {
        var terms = point.Program.Matrix.Row(row);
        var (sum, flows) = (0.0, 0);
        foreach (var (column, entry) in terms)
        {
            (sum, flows) =
                (sum + entry * point.Lower(column), flows + Branchless.Count(!point.Program.IsBinary(column)));
        }
        var isVariableBound = terms.Length == 2 && flows == 1 && point.Rows.Lower(row) != point.Rows.Upper(row);
        return flows == 0 || isVariableBound || !(Math.Abs(sum) < MipTolerances.WidestCutRange) ? double.NaN : sum;
    }

    /// <summary>Minus infinity if the multiple has no lower side, and NaN if the row is no node.</summary>
    private double Demand(int row, double multiple) =>
        multiple * ((multiple > 0 ? point.Rows.Lower(row) : point.Rows.Upper(row)) - offsets[row]);

    private void Grow(int row, double multiple, CutPool pool)
    {
        if (!(Demand(row, multiple) > MipTolerances.LeastEfficacy))
            return;
        set.Clear();
        for (int cuts = 0, lastCut = 0; row >= 0 && cuts < MostCutsPerSet && set.Count - lastCut < Patience;)
        {
            set.Add(row, multiple, Demand(row, multiple));
            var (brought, most) = (0.0, -1.0);
            row = -1;
            foreach (var place in set.Flowing)
            {
                var inflow = set.InflowAt(place);
                var part = Math.Min(Flow(inflow), Limit(inflow));
                brought += part;
                if (part > most && !set.IsFull && Tail(inflow) is var (tail, weight))
                    (most, row, multiple) = (part, tail, weight);
            }

            if (brought < (1 - LeastShortfall) * set.NetDemand && TryCut(pool))
                (cuts, lastCut) = (cuts + 1, set.Count);
        }
    }

    private double Flow(in NodeSet.Inflow inflow) =>
        inflow.Weight * (point.Values[inflow.Column] - point.Lower(inflow.Column));

    private double Capacity(in NodeSet.Inflow inflow) =>
        Math.Min(Math.Min(set.Reach(inflow), set.NetDemand), inflow.Weight * gates[inflow.Column].Capacity);

    private double Limit(in NodeSet.Inflow inflow) =>
        set.Reach(inflow) == 0 ? 0
        : gates[inflow.Column] is { Literal: >= 0 } gate ? Capacity(inflow) * gate.Opening
        : double.PositiveInfinity;

    /// <summary>A node that the inflow leaves, and whose supply does not meet the set's demand.</summary>
    private (int Row, double Multiple)? Tail(in NodeSet.Inflow inflow)
    {
        if (point.Program.IsBinary(inflow.Column))
            return null;
        (int, double)? best = null;
        foreach (var (row, entry) in point.Program.Matrix.Column(inflow.Column))
        {
            var multiple = -inflow.Weight / entry;
            if (set.Contains(row) || !(Demand(row, multiple) + set.NetDemand > MipTolerances.LeastEfficacy)
                || multiple * entry != -inflow.Weight)
            {
                continue;
            }

            if (point.Rows.Lower(row) == point.Rows.Upper(row))
                return (row, multiple);
            best ??= (row, multiple);
        }

        return best;
    }

    private bool TryCut(CutPool pool)
    {
        builder.Start(-set.SafeDemand);
        foreach (var inflow in set.Boundary)
        {
            if (set.Reach(inflow) == 0)
                continue;
            if (Limit(inflow) <= Flow(inflow) + MipTolerances.DataError)
            {
                var (literal, capacity) = (gates[inflow.Column].Literal, Capacity(inflow));
                builder.AddConstant(-capacity * (literal & 1));
                builder.Add(literal >> 1, capacity * (2 * (literal & 1) - 1));
            }
            else
            {
                builder.AddConstant(inflow.Weight * point.Lower(inflow.Column));
                builder.Add(inflow.Column, -inflow.Weight);
            }
        }

        return builder.Finish() is { } cut && pool.Add(cut);
    }

    /// <summary>
    /// A literal that has to be true for a column to rise, its value at the point, and how far it then can.
    /// </summary>
    private readonly record struct Gate(int Literal, double Opening, double Capacity);
}
