namespace Boxstep;

/// <summary>
/// What ties one block to the rest: its costs c, and its part A of the coupling rows. It turns prices y into the
/// subproblem's costs c - yA, and a proposal x into the cut cx - y(Ax).
/// </summary>
internal sealed class BlockCoupling
{
    /// <summary>A sum this much smaller than its terms is what rounding left of zero.</summary>
    private readonly double cancellation;

    private readonly BlockStructure structure;
    private readonly double[] costs;

    // A by columns, over only those coupling rows in which the block has an entry.
    private readonly int[] coordinates;
    private readonly PackedColumns matrix;

    private readonly double[] prices;
    private readonly double[] magnitudes;
    private readonly int[] cutCoordinates;
    private readonly double[] cutSlope;
    private double costWeight = double.NaN;
    private (BlockProposal? Proposal, double Constant, int Length) cut;

    public BlockCoupling(BlockStructure structure, int block, Precision precision)
    {
        (this.structure, cancellation) = (structure, precision.SameNumber);
        costs = Array.ConvertAll(structure.BlockColumns[block], structure.Program.Cost);
        matrix = structure.Entries(block, inCouplingRows: true);
        coordinates = Renumber(matrix.Rows);
        (prices, magnitudes) = (new double[coordinates.Length], new double[coordinates.Length]);
        (cutCoordinates, cutSlope) = (new int[coordinates.Length], new double[coordinates.Length]);
    }

    /// <summary>Takes the prices, and 1 or 0 for whether the costs count.</summary>
    /// <returns>Whether the block's costs differ from those at the last call.</returns>
    public bool SetPrices(ReadOnlySpan<double> point, double costWeight)
    {
        var hasChanged = costWeight != this.costWeight;
        if (hasChanged)
            (this.costWeight, cut) = (costWeight, default);
        for (var i = 0; i < prices.Length; i++)
        {
            hasChanged |= prices[i] != point[coordinates[i]];
            prices[i] = point[coordinates[i]];
        }
        return hasChanged;
    }

    /// <summary>Writes c - yA, negated if the program maximises.</summary>
    public void GetCostsToMinimize(Span<double> target)
    {
        var sign = structure.Program.Sense == Sense.Minimize ? 1 : -1;
        for (var j = 0; j < costs.Length; j++)
            target[j] = sign * (costWeight * costs[j] - matrix[j].Dot(prices));
    }

    /// <summary>The sum of the magnitudes of the terms of (c - yA)x.</summary>
    public double SizeAlong(ReadOnlySpan<double> x)
    {
        var size = 0.0;
        foreach (var j in new NonzeroIndices(x))
            size += Math.Abs(x[j]) * (costWeight * Math.Abs(costs[j]) + matrix[j].DotWithSize(prices).Size);
        return size;
    }

    /// <summary>Reports a point as a cut of the component, or a ray as the feasibility cut (4.2).</summary>
    public void Write(BlockProposal proposal, int component, CutWriter cuts)
    {
        if (cut.Proposal != proposal)
            MakeCut(proposal);
        var (where, slope) = (cutCoordinates.AsMemory(0, cut.Length), cutSlope.AsMemory(0, cut.Length));
        if (proposal.IsRay)
            cuts.AddFeasibilityCut(cut.Constant, where.Span, slope.Span, proposal);
        else
            cuts.AddCut(component, cut.Constant, where.Span, slope.Span, proposal);
    }

    private void MakeCut(BlockProposal proposal)
    {
        // A ray must not improve the objective, so its cut turns round when that is maximised.
        var sign = proposal.IsRay && structure.Program.Sense == Sense.Maximize ? -1 : 1;
        var (cost, costMagnitude) = (0.0, 0.0);
        Array.Clear(cutSlope);
        Array.Clear(magnitudes);
        foreach (var (column, value) in proposal.Entries)
        {
            var position = structure.PositionOfColumn(column);
            cost += costs[position] * value;
            costMagnitude += Math.Abs(costs[position] * value);
            foreach (var (i, coefficient) in matrix[position])
            {
                cutSlope[i] -= coefficient * value;
                magnitudes[i] += Math.Abs(coefficient * value);
            }
        }

        var length = 0;
        for (var i = 0; i < coordinates.Length; i++)
        {
            if (Math.Abs(cutSlope[i]) > cancellation * magnitudes[i])
                (cutCoordinates[length], cutSlope[length++]) = (coordinates[i], sign * cutSlope[i]);
        }
        cut = (proposal, Math.Abs(cost) > cancellation * costMagnitude ? sign * costWeight * cost : 0, length);
    }

    /// <summary>Replaces each number by its place among the distinct ones, and returns those.</summary>
    private static int[] Renumber(Span<int> numbers)
    {
        var places = new Dictionary<int, int>();
        foreach (ref var number in numbers)
            number = places.TryAdd(number, places.Count) ? places.Count - 1 : places[number];
        var distinct = new int[places.Count];
        foreach (var (number, place) in places)
            distinct[place] = number;
        return distinct;
    }
}
