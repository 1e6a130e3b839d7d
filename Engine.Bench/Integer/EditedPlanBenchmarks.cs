using BenchmarkDotNet.Attributes;

namespace Boxstep.Bench;

/// <summary>
/// A production plan with set-ups is solved after each of ten changes of a demand: by one solver that goes on from its
/// last search, and by a new solver each time.
/// </summary>
public class EditedPlanBenchmarks
{
    private const int Weeks = 10, Edits = 10;

    [Params(4, 8)]
    public int Products { get; set; }

    [Benchmark]
    public double Warm() => SolveSequence(isWarm: true);

    [Benchmark(Baseline = true)]
    public double Cold() => SolveSequence(isWarm: false);

    private double SolveSequence(bool isWarm)
    {
        var random = new Random(1);
        var (plan, demands) = NewPlan(random);
        var (solver, total) = (new MipSolver(plan), 0.0);
        for (var edit = 0; edit <= Edits; edit++)
        {
            var result = (isWarm ? solver : new MipSolver(plan)).Solve();
            total += result.Status == SolveStatus.Optimal
                ? result.Objective
                : throw new InvalidOperationException("The search did not reach the optimum.");
            var row = demands[random.Next(demands.Count)];
            var demand = Math.Max(0, plan.GetLower(row) + random.Next(-20, 21));
            plan.SetBounds(row, demand, demand);
        }

        return total;
    }

    private (LinearProgram Plan, List<Constraint> Demands) NewPlan(Random random)
    {
        var (plan, demands) = (new LinearProgram(), new List<Constraint>());
        Constraint[] lines =
            [.. Enumerable.Range(0, Weeks).Select(_ => plan.AddConstraint(-plan.AddVariable(50) <= 125 * Products))];
        for (var product = 0; product < Products; product++)
        {
            var (charge, hours, holding) = (random.Next(200, 1000), random.Next(10, 50), random.Next(1, 6));
            LinearExpression stock = 0;
            foreach (var line in lines)
            {
                var (make, setUp, left) = (plan.AddVariable(), plan.AddBinary(charge), plan.AddVariable(holding));
                plan.SetCoefficient(line, make, 1);
                plan.SetCoefficient(line, setUp, hours);
                plan.AddConstraint(make <= 200 * Weeks * setUp);
                demands.Add(plan.AddConstraint(stock + make - left == random.Next(180)));
                stock = left;
            }
        }

        return (plan, demands);
    }
}
