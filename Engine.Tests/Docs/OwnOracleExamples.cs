namespace Boxstep.Tests;

public class OwnOracleExamples
{
    [Fact]
    public void The_bound_is_that_of_the_best_mixture_of_loads()
    {
        double[][] cost = [[8, 6, 5, 7, 9, 4], [5, 9, 8, 4, 6, 7], [9, 8, 9, 9, 8, 9]];
        int[][] size = [[5, 7, 6, 4, 5, 6], [6, 4, 5, 7, 6, 4], [4, 5, 4, 5, 6, 5]];
        int[] capacity = [11, 11, 11];

        var driver = new BoxstepDriver(new AssignmentOracle(cost, size, capacity));
        driver.Problem.SetLinearTerm([1, 1, 1, 1, 1, 1]);
        var result = driver.Maximize();

        var share = new double[3, 6];
        foreach (var (cut, weight) in result.WeightedCuts)
        {
            foreach (var job in (int[])cut.Solution!)
                share[cut.Component, job] += weight;
        }

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(BestMixture(cost, size, capacity), result.Value, 1e-4);
        Assert.All(Enumerable.Range(0, 6), job => Assert.Equal(1, share[0, job] + share[1, job] + share[2, job], 1e-6));
        var paid = cost.SelectMany((row, agent) => row.Select((c, job) => c * share[agent, job])).Sum();
        Assert.Equal(result.Value, paid, 1e-4);

        capacity[0] = 10;
        driver.KeepCuts(cut => cut.Component != 0 || ((int[])cut.Solution!).Sum(job => size[0][job]) <= 10);
        var again = driver.Maximize(start: result.Point);

        Assert.Equal(BestMixture(cost, size, capacity), again.Value, 1e-4);
        Assert.Equal((40, 40), (Math.Round(result.Value, 3), Math.Round(again.Value, 3)));
    }

    [Fact]
    public void A_greedy_oracle_gives_the_same_bound_with_fewer_exact_answers()
    {
        var random = new Random(1);
        double[][] cost = [.. Enumerable.Range(0, 3).Select(_ => Draw(10, 50).Select(c => (double)c).ToArray())];
        int[][] size = [.. cost.Select(_ => Draw(5, 25))];
        var oracle = new GreedyOracle(cost, size, [150, 150, 150]);
        BoxstepResult exact = Solve(new AssignmentOracle(cost, size, [150, 150, 150])), rough = Solve(oracle);

        Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (exact.Status, rough.Status));
        Assert.Equal(exact.Value, rough.Value, 2e-6 * exact.Value);
        Assert.InRange(oracle.ExactAnswers, 3, 3 * exact.Statistics.OracleCalls - 1);

        int[] Draw(int least, int most) => [.. Enumerable.Range(0, 30).Select(_ => random.Next(least, most))];

        static BoxstepResult Solve(IOracle oracle)
        {
            var driver = new BoxstepDriver(oracle, new() { Threads = 1 });
            driver.Problem.SetLinearTerm([.. Enumerable.Repeat(1.0, 30)]);
            return driver.Maximize();
        }
    }

    /// <summary>The linear program with a column for every load that an agent can take.</summary>
    private static double BestMixture(double[][] cost, int[][] size, int[] capacity)
    {
        var lp = new LinearProgram();
        Constraint[] once = [.. cost[0].Select(_ => lp.AddConstraint(1, 1))];
        for (var agent = 0; agent < capacity.Length; agent++)
        {
            var oneLoad = lp.AddConstraint(1, 1);
            for (var set = 0; set < 1 << once.Length; set++)
            {
                int[] jobs = [.. Enumerable.Range(0, once.Length).Where(job => (set >> job & 1) == 1)];
                Constraint[] rows = [oneLoad, .. jobs.Select(job => once[job])];
                if (jobs.Sum(job => size[agent][job]) <= capacity[agent])
                    lp.AddVariable(jobs.Sum(job => cost[agent][job]), 0, 1, rows, [.. rows.Select(_ => 1)]);
            }
        }
        return new SimplexSolver(lp).Solve().Objective;
    }

    private sealed class GreedyOracle(double[][] cost, int[][] size, int[] capacity) : IOracle
    {
        public int Dimension => cost[0].Length;

        public int ComponentCount => capacity.Length;

        public int ExactAnswers { get; private set; }

        public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
        {
            var (agent, isRough) = (subproblem, cuts.Accuracy > 0);
            var jobs = isRough ? GreedyLoad(agent, prices: point) : BestLoad(agent, prices: point);
            cuts.AddCut(agent, jobs.Sum(job => cost[agent][job]), jobs, Array.ConvertAll(jobs, _ => -1.0), jobs);
            if (isRough)
                cuts.MarkInexact(agent);
        }

        private int[] GreedyLoad(int agent, ReadOnlySpan<double> prices)
        {
            var (profits, room) = (prices.ToArray().Zip(cost[agent], (y, c) => y - c).ToArray(), capacity[agent]);
            var jobs = new List<int>();
            foreach (var job in Enumerable.Range(0, Dimension).OrderByDescending(j => profits[j] / size[agent][j]))
            {
                if (profits[job] <= 0 || size[agent][job] > room)
                    continue;
                jobs.Add(job);
                room -= size[agent][job];
            }
            return [.. jobs];
        }

        private int[] BestLoad(int agent, ReadOnlySpan<double> prices)
        {
            ExactAnswers++;
            return new AssignmentOracle(cost, size, capacity).BestLoad(agent, prices);
        }
    }

    sealed class AssignmentOracle(double[][] cost, int[][] size, int[] capacity) : IOracle
    {
        public int Dimension => cost[0].Length;           // a price for each job
        public int ComponentCount => capacity.Length;     // a knapsack for each agent

        public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
        {
            var agent = subproblem;
            var jobs = BestLoad(agent, prices: point);
            var slope = Array.ConvertAll(jobs, _ => -1.0);
            cuts.AddCut(agent, jobs.Sum(job => cost[agent][job]), jobs, slope, solution: jobs);
        }

        // The 0-1 knapsack by dynamic programming: gain[room] is the most that fits into that room.
        public int[] BestLoad(int agent, ReadOnlySpan<double> prices)
        {
            var gain = new double[capacity[agent] + 1];
            var takes = new bool[prices.Length, gain.Length];
            for (var job = 0; job < prices.Length; job++)
            {
                var (profit, need) = (prices[job] - cost[agent][job], size[agent][job]);
                for (var room = capacity[agent]; profit > 0 && room >= need; room--)
                {
                    takes[job, room] = gain[room - need] + profit > gain[room];
                    gain[room] = Math.Max(gain[room], gain[room - need] + profit);
                }
            }

            var jobs = new List<int>();
            for (int job = prices.Length - 1, room = capacity[agent]; job >= 0; job--)
            {
                if (takes[job, room])
                {
                    jobs.Add(job);
                    room -= size[agent][job];
                }
            }
            return [.. jobs];
        }
    }
}
