namespace Boxstep;

/// <summary>A constrained flow problem as one linear program.</summary>
internal static class WholeFlowProgram
{
    /// <summary>
    /// The variables are the flows, in order, and then a binary for each arc with a charge, which
    /// needs a finite capacity. Names count from 1.
    /// </summary>
    public static LinearProgram Of(ConstrainedFlowProblem problem)
    {
        var network = problem.Network;
        var (program, flows, _) = WithoutCharges(network, new SideArcs(problem));
        foreach (var (arc, charge) in problem.Charges)
        {
            if (double.IsInfinity(network.Uppers[arc]))
                throw new InvalidOperationException($"The arc with the index {arc} has a charge but no capacity.");
            var open = program.AddBinary(charge, $"open{arc + 1}");
            program.AddConstraint(double.NegativeInfinity, 0, [flows[arc], open], [1, -network.Uppers[arc]],
                $"link{arc + 1}");
        }
        return program;
    }

    public static (LinearProgram Program, Variable[] Flows, Constraint[] Resources) WithoutCharges(
        FlowNetwork network, SideArcs side)
    {
        var program = new LinearProgram();
        Constraint[] nodes = [.. network.Supplies.Take(network.NodeCount)
            .Select((supply, node) => program.AddConstraint(supply, supply, $"node{node + 1}"))];
        Variable[] flows = [.. Enumerable.Range(0, network.ArcCount).Select(arc => program.AddVariable(
            network.Costs[arc], network.Lowers[arc], network.Uppers[arc],
            [nodes[network.Tails[arc]], nodes[network.Heads[arc]]], [1, -1], $"arc{arc + 1}"))];
        Constraint[] resources = [.. side.Rows.Select((row, i) => program.AddConstraint(
            double.NegativeInfinity, side.Limits[i], Array.ConvertAll(row.Places, place => flows[side.Arcs[place]]),
            row.Amounts, $"resource{i + 1}"))];
        return (program, flows, resources);
    }

    /// <summary>The entries, rows and columns of the program without charges.</summary>
    public static long Size(FlowNetwork network, SideArcs side) =>
        3L * network.ArcCount + network.NodeCount + side.Rows.Sum(row => 1L + row.Places.Length);
}
