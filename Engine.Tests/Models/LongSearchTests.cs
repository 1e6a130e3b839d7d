namespace Boxstep.Tests;

/// <summary>The models' searches where they are long enough for a second lane, or for branch-and-cut.</summary>
public class LongSearchTests
{
    [Fact]
    public void The_p_median_is_the_same_on_any_threads()
    {
        var random = new Random(2);
        var problem = new PMedianProblem(
            200, 25, [.. Enumerable.Range(0, 5000).Select(_ => random.Next(1000, 2000))], 4);
        var one = new PMedianSolver(problem, new() { Threads = 1 }).SolveInteger();
        var reports = new List<ModelProgress>();
        var two = new PMedianSolver(problem, new() { Threads = 2 })
            .SolveInteger(progress: new Listener<ModelProgress>(reports.Add));
        Assert.Equal((SolveStatus.Optimal, one.Objective, one.Statistics), (two.Status, two.Objective, two.Statistics));
        Assert.InRange(one.Statistics.Nodes, 50, 10_000);
        Assert.True(reports.Count < two.Statistics.Nodes, "A round of the two lanes is reported once.");

        int[] sites = [.. Enumerable.Range(0, 25)];
        var choices =
            from a in sites from b in sites[..a] from c in sites[..b] from d in sites[..c] select (a, b, c, d);
        Assert.Equal(
            choices.Min(open => Enumerable.Range(0, 200).Sum(i => Nearest(problem.GetCosts(i), open))), one.Objective);

        static double Nearest(ReadOnlySpan<double> costs, (int A, int B, int C, int D) open) =>
            Math.Min(Math.Min(costs[open.A], costs[open.B]), Math.Min(costs[open.C], costs[open.D]));
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(16, true)]
    public void Fixed_charges_are_the_same_on_any_threads_and_go_to_branch_and_cut_if_hard(int nodes, bool isHard)
    {
        var problem = Towns(nodes);
        var one = new ConstrainedFlowSolver(problem, new() { Threads = 1 }).Solve();
        var two = new ConstrainedFlowSolver(problem, new() { Threads = 2 }).Solve();
        Assert.Equal((SolveStatus.Optimal, one.Objective, one.Statistics), (two.Status, two.Objective, two.Statistics));
        Assert.Equal(isHard, one.Statistics.SolvedWhole);
        Assert.InRange(one.Statistics.Nodes, 250, 10_000);

        var program = WholeFlowProgram.Of(problem);
        Assert.Equal(new MipSolver(program).Solve().Objective, one.Objective, 1e-6 * one.Objective);
        var paid = Enumerable.Range(0, problem.Network.ArcCount).Select(k => new Arc(k)).Sum(arc =>
            one.Flow(arc) > 0 ? problem.GetCharge(arc) + one.Flow(arc) * problem.Network.GetCost(arc) : 0);
        Assert.Equal(paid, one.Objective, 1e-6);
    }

    /// <summary>One well serves towns round a ring, by pipes to the next three that cost most to lay.</summary>
    private static ConstrainedFlowProblem Towns(int count)
    {
        var (random, network) = (new Random(1), new FlowNetwork());
        int[] demands = [.. Enumerable.Range(0, count).Select(k => k % 2 * random.Next(1, 10))];
        Node[] towns = [.. demands.Select((demand, k) => network.AddNode(k == 0 ? demands.Sum() : -demand))];
        var problem = new ConstrainedFlowProblem(network);
        for (var k = 0; k < count; k++)
        {
            foreach (var step in (int[])[1, 2, 3, count - 1])
            {
                var pipe = network.AddArc(towns[k], towns[(k + step) % count], random.Next(1, 4), upper: demands.Sum());
                problem.SetCharge(pipe, random.Next(50, 200));
            }
        }

        return problem;
    }
}
