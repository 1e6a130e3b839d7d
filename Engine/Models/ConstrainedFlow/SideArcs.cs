namespace Boxstep;

/// <summary>
/// The few arcs that use a resource or have a charge, numbered by place: those that use a resource come first. These
/// are the only arcs that a decomposition ever changes.
/// </summary>
internal sealed class SideArcs
{
    public SideArcs(ConstrainedFlowProblem problem)
    {
        int[] constrained = [.. problem.Uses.SelectMany(uses => uses.Keys).Distinct().Order()];
        ConstrainedCount = constrained.Length;
        Arcs = [.. constrained, .. problem.Charges.Keys.Except(constrained)];
        Limits = [.. problem.Limits];
        Rows = [.. problem.Uses.Select(uses => new ResourceRow(
            [.. uses.Keys.Select(arc => Array.BinarySearch(constrained, arc))], [.. uses.Values]))];
        Charges = Array.ConvertAll(Arcs, arc => problem.Charges.GetValueOrDefault(arc));
        Costs = Array.ConvertAll(Arcs, arc => problem.Network.Costs[arc]);
        Lowers = Array.ConvertAll(Arcs, arc => problem.Network.Lowers[arc]);
        Uppers = Array.ConvertAll(Arcs, arc => problem.Network.Uppers[arc]);
    }

    public int Count => Arcs.Length;

    public int ConstrainedCount { get; }

    public int[] Arcs { get; }

    public double[] Charges { get; }

    public double[] Costs { get; private set; }

    public double[] Lowers { get; }

    public double[] Uppers { get; }

    public double[] Limits { get; }

    public ResourceRow[] Rows { get; }

    public bool HasNegativeAmount => Rows.Any(row => row.Amounts.Any(amount => amount < 0));

    public SideArcs WithoutCosts()
    {
        var copy = (SideArcs)MemberwiseClone();
        copy.Costs = new double[Count];
        return copy;
    }

    /// <summary>Whether flows on the side arcs keep within every limit.</summary>
    public bool Allow(ReadOnlySpan<double> flows)
    {
        for (var i = 0; i < Rows.Length; i++)
        {
            if (Rows[i].Use(flows) > Limits[i])
                return false;
        }
        return true;
    }

    /// <summary>The charges of the arcs that carry flow.</summary>
    public double ChargesDue(ReadOnlySpan<double> flows)
    {
        var due = 0.0;
        for (var place = 0; place < Count; place++)
            due += flows[place] > 0 ? Charges[place] : 0;
        return due;
    }

    /// <summary>The amounts of one resource, with the places of their arcs.</summary>
    internal sealed record ResourceRow(int[] Places, double[] Amounts)
    {
        public double Use(ReadOnlySpan<double> flows)
        {
            var use = 0.0;
            for (var k = 0; k < Places.Length; k++)
                use += Amounts[k] * flows[Places[k]];
            return use;
        }
    }
}
