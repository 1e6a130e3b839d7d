namespace Boxstep.Tests;

public class AssignmentSolverTests
{
    private const double Forbidden = double.PositiveInfinity;

    [SeededProperty(MaxTest = 1000)]
    public void It_equals_the_best_of_all_assignments_or_shows_a_bottleneck(Seed seed)
    {
        var random = seed.NewRandom();
        var problem = new AssignmentProblem(random.Next(6), random.Next(6));
        var solver = new AssignmentSolver(problem, new() { Method = (FlowMethod)random.Next(2) });
        var (workers, tasks) = (Enumerable.Range(0, problem.WorkerCount), Enumerable.Range(0, problem.TaskCount));
        var pairCount = Math.Min(problem.WorkerCount, problem.TaskCount);
        for (var round = 0; round < 5; round++)
        {
            for (var edits = random.Next(3 * pairCount); edits > 0; edits--)
            {
                var cost = random.Next(5) == 0 ? Forbidden : random.Next(-20, 50) / 10.0;
                problem.SetCost(random.Next(problem.WorkerCount), random.Next(problem.TaskCount), cost);
            }

            var (result, best) = (solver.Solve(), Best(worker: 0, taken: 0));
            Assert.Equal(best == Forbidden ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
            if (result.HasSolution)
                CheckAssignment(result, best);
            else
                CheckBottleneck(result.BottleneckWorkers, result.BottleneckTasks);
        }

        double Best(int worker, int taken) => worker == problem.WorkerCount
            ? int.PopCount(taken) == pairCount ? 0 : Forbidden
            : tasks.Where(task => (taken >> task & 1) == 0)
                .Select(task => problem.GetCost(worker, task) + Best(worker + 1, taken | 1 << task))
                .Append(Best(worker + 1, taken)).Min();

        void CheckAssignment(AssignmentResult result, double best)
        {
            var busy = workers.Where(worker => result.TaskOfWorker[worker] is not null).ToList();
            Assert.Equal((pairCount, pairCount), (busy.Count, result.WorkerOfTask.Count(worker => worker is not null)));
            Assert.All(busy, worker => Assert.Equal(worker, result.WorkerOfTask[result.TaskOfWorker[worker].Value]));
            Assert.Equal(best, busy.Sum(worker => problem.GetCost(worker, result.TaskOfWorker[worker].Value)), 1e-9);
            Assert.Equal(best, result.Objective, 1e-9);
        }

        void CheckBottleneck(IReadOnlyList<int> some, IReadOnlyList<int> theirs)
        {
            var lacksTasks = some.Count > theirs.Count;
            Assert.NotEqual(some.Count, theirs.Count);
            Assert.Equal(pairCount, lacksTasks ? problem.WorkerCount : problem.TaskCount);
            var barred = lacksTasks ? tasks.Except(theirs) : theirs;
            foreach (var worker in lacksTasks ? some : workers.Except(some))
                Assert.All(barred, task => Assert.Equal(Forbidden, problem.GetCost(worker, task)));
        }
    }

    [Fact]
    public void A_refused_cost_changes_nothing()
    {
        var problem = new AssignmentProblem(1, 2);
        problem.SetCost(0, 0, 3);
        Assert.ThrowsAny<ArgumentException>(() => problem.SetCost(0, 0, double.NaN));
        Assert.ThrowsAny<ArgumentException>(() => problem.SetCost(0, 1, double.NegativeInfinity));
        Assert.ThrowsAny<ArgumentException>(() => problem.SetCost(1, 0, 1));
        Assert.Equal((3, Forbidden), (problem.GetCost(0, 0), problem.GetCost(0, 1)));
    }
}
