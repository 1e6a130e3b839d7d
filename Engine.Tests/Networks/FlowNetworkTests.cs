namespace Boxstep.Tests;

public class FlowNetworkTests
{
    [SeededProperty(MaxTest = 500)]
    public void Supplies_that_are_limits_equal_ranged_rows_through_any_edits(Seed seed)
    {
        var random = seed.NewRandom();
        var (network, program) = (new FlowNetwork(), new LinearProgram());
        var solver = new FlowSolver(network, new() { Method = (FlowMethod)random.Next(2) });
        var nodes = new List<(Node Node, Constraint Row)>();
        for (var round = 0; round < 25; round++)
        {
            var supply = random.Next(-30, 31) / 10.0;
            if (nodes.Count < 2 || random.Next(9) == 0)
                nodes.Add((network.AddNode(supply), program.AddConstraint(supply, supply)));
            var (tail, head) = (nodes[random.Next(nodes.Count)], nodes[random.Next(nodes.Count)]);
            var (cost, upper, kind) = (random.Next(-3, 9), random.Next(1, 9), random.Next(5));
            if (kind == 4)
            {
                network.SetSupply(tail.Node, 1e40);
                network.SetSupply(tail.Node, supply);
                program.SetBounds(tail.Row, supply, supply);
            }
            else
            {
                _ = kind == 0 ? network.AddInflow(head.Node, cost, upper: upper)
                    : kind == 1 ? network.AddOutflow(tail.Node, cost, upper: upper)
                    : network.AddArc(tail.Node, head.Node, cost, upper: upper);
                program.AddVariable(cost, 0, upper, [tail.Row, head.Row], [kind == 0 ? 0 : 1, kind == 1 ? 0 : -1]);
            }

            var (flow, whole) = (solver.Solve(), new SimplexSolver(program).Solve());
            Assert.Equal(whole.Status, flow.Status);
            if (whole.HasSolution)
                Assert.Equal(whole.Objective, flow.Objective, 1e-9);
        }
    }

    [Fact]
    public void A_refused_inflow_adds_no_outside_and_the_outside_takes_no_supply()
    {
        var network = new FlowNetwork();
        var town = network.AddNode(supply: -4);
        Assert.ThrowsAny<ArgumentException>(() => network.AddInflow(town, lower: 2, upper: 1));
        Assert.Equal((1, null), (network.NodeCount, network.Outside));
        network.AddInflow(town);
        Assert.Throws<ArgumentException>(() => network.SetSupply(network.Outside.Value, 1));
        Assert.Equal(4, network.Clone().GetSupply(network.Outside.Value));
    }

    [Fact]
    public void A_handle_serves_its_network_and_the_clones_and_an_index_serves_any()
    {
        var (network, node, arc) = Pipe();
        var (_, foreignNode, foreignArc) = Pipe();
        var result = new FlowSolver(network.Clone()).Solve();
        var constrained = new ConstrainedFlowSolver(new(network)).Solve();
        Assert.Equal((2, 2, 2), (result.Flow(arc), result.Flow(new Arc(0)), constrained.Flow(arc)));
        Assert.Equal((new Arc(0), new Node(0)), (arc, node));
        Assert.Equal(new Arc(0).GetHashCode(), arc.GetHashCode());
        Action[] misuses =
        [
            () => result.Flow(foreignArc), () => result.ReducedCost(foreignArc), () => result.Potential(foreignNode),
            () => constrained.Flow(foreignArc), () => network.SetUpper(foreignArc, 1),
            () => network.AddArc(node, foreignNode, 0),
        ];
        Assert.All(misuses, use => Assert.Contains("another network", Assert.Throws<ArgumentException>(use).Message));

        static (FlowNetwork, Node, Arc) Pipe()
        {
            var pipe = new FlowNetwork();
            var well = pipe.AddNode(2);
            return (pipe, well, pipe.AddArc(well, pipe.AddNode(-2), cost: 1));
        }
    }
}
