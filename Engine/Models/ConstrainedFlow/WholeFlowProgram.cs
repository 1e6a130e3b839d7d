namespace Boxstep;

/// <summary>A constrained flow problem as one linear program, for any other solver.</summary>
internal static class WholeFlowProgram
{
    /// <summary>
    /// The variables are the flows, in order, and then one choice between 0 and 1 for each arc with a charge, which
    /// needs a finite capacity. Names count from 1.
    /// </summary>
    public static (LinearProgram Program, HashSet<Variable> Choices) Of(ConstrainedFlowProblem problem)
    {
        var (network, program) = (problem.Network, new LinearProgram());
        Constraint[] nodes = [.. network.Supplies.Take(network.NodeCount)
            .Select((supply, node) => program.AddConstraint(supply, supply, $"node{node + 1}"))];
        Variable[] flows = [.. Enumerable.Range(0, network.ArcCount).Select(arc => program.AddVariable(
            network.Costs[arc], network.Lowers[arc], network.Uppers[arc],
            [nodes[network.Tails[arc]], nodes[network.Heads[arc]]], [1, -1], $"arc{arc + 1}"))];
        for (var i = 0; i < problem.ResourceCount; i++)
        {
            program.AddConstraint(double.NegativeInfinity, problem.Limits[i],
                [.. problem.Uses[i].Keys.Select(arc => flows[arc])], [.. problem.Uses[i].Values], $"resource{i + 1}");
        }

        var choices = new HashSet<Variable>();
        foreach (var (arc, charge) in problem.Charges)
        {
            var open = program.AddVariable(charge, 0, 1, $"open{arc + 1}");
            program.AddConstraint(double.NegativeInfinity, 0, [flows[arc], open], [1, -network.Uppers[arc]],
                $"link{arc + 1}");
            choices.Add(open);
        }
        return (program, choices);
    }
}
