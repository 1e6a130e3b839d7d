using System.Numerics;

namespace Boxstep.Tests;

public class TwoStageSolverTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void Scenarios_that_one_basis_solves_are_not_each_solved()
    {
        var model = new BendersModel(Newsvendors(products: 2, demands: 200).Space);
        var result = new BendersRun(model, new(), null, default).Solve([100, 100]);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(2 * NewsvendorProfit(200), result.Objective, 1e-3);
        Assert.InRange(model.Oracle.Solves, 1, result.Statistics.OracleCalls * 200 * 200 / 20);
    }

    [Fact]
    public void Equal_scenarios_are_solved_as_one()
    {
        var model = new BendersModel(Newsvendors(products: 1, demands: 3).Sample(5000, seed: 1).Space);
        var result = new BendersRun(model, new(), null, default).Solve(null);
        Assert.Equal(3 * result.Statistics.OracleCalls, model.Oracle.Solves);
    }

    [Fact]
    public void The_number_of_threads_changes_nothing()
    {
        var problem = Newsvendors(products: 12, demands: 30, sharedRoom: 150).Sample(600, seed: 5);
        var (one, four) = (new TwoStageSolver(problem, new() { Threads = 1 }).Solve(),
            new TwoStageSolver(problem, new() { Threads = 4 }).Solve());
        Assert.Equal(one.FirstStage, four.FirstStage);
        Assert.Equal((SolveStatus.Optimal, one.Objective, one.Bound, one.Statistics),
            (four.Status, four.Objective, four.Bound, four.Statistics));
    }

    [Fact]
    public void A_pass_over_the_scenarios_allocates_nothing()
    {
        var oracle = new BendersModel(Newsvendors(products: 4, demands: 6).Space).Oracle;
        double[] point = [2.5, 3.5, 1.5, 4.5];
        var batch = new CutBatch();
        var cuts = new CutWriter(batch, point, oracle.ComponentCount);
        oracle.Prepare(point, mayImprove: false);
        long Pass()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            batch.Clear(1);
            for (var lane = 0; lane < oracle.SubproblemCount; lane++)
                oracle.Evaluate(lane, point, cuts);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Enumerable.Range(0, 8).Select(_ => Pass()).ToList()[4..].Min());
    }

    [Fact]
    public void One_cut_meets_the_worst_scenario()
    {
        var program = new LinearProgram();
        var (buy, sell) = (program.AddVariable(cost: 2), program.AddVariable());
        program.AddConstraint(sell <= buy);
        var demand = program.AddConstraint(sell >= 0);
        var problem = new TwoStageProblem(program, [buy],
            Enumerable.Range(1, 400).Select(d => new Scenario(d == 400 ? 0 : 1.0 / 399).SetLower(demand, d)));
        var result = new TwoStageSolver(problem).Solve();
        Assert.Equal((SolveStatus.Optimal, 800), (result.Status, Math.Round(result.Objective, 6)));
        Assert.InRange(result.Statistics.OracleCalls, 1, 4);
    }

    [Fact]
    public void An_optimum_far_from_the_start_is_not_taken_for_unbounded()
    {
        var program = new LinearProgram(Sense.Maximize);
        var (buy, sell) = (program.AddVariable(cost: -1), program.AddVariable(cost: 3));
        program.AddConstraint(sell <= buy);
        var problem = new TwoStageProblem(
            program, [buy], [new Scenario(0.5).SetUpper(sell, 1), new Scenario(0.5).SetUpper(sell, 1e13)]);
        var result = new TwoStageSolver(problem).Solve([0]);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(0.5e13, result.Objective, 1e7);
    }

    [Fact]
    public void A_domain_far_from_the_start_is_found()
    {
        var program = new LinearProgram();
        var buy = program.AddVariable(cost: 1);
        var need = program.AddConstraint(buy >= 0);
        var problem = new TwoStageProblem(program, [buy], [new Scenario(1).SetLower(need, 1e10)]);
        var result = new TwoStageSolver(problem).Solve([0]);
        Assert.Equal((SolveStatus.Optimal, 1e10), (result.Status, result.Objective));
    }

    [Theory]
    [InlineData(5, SolveStatus.Unbounded)]
    [InlineData(15, SolveStatus.Infeasible)]
    public void An_unbounded_scenario_counts_only_if_all_can_be_feasible(double need, SolveStatus expected)
    {
        var program = new LinearProgram();
        var (x, y) = (program.AddVariable(cost: 1, upper: 10), program.AddVariable());
        var floor = program.AddConstraint(x >= 0);
        var solver = new TwoStageSolver(new TwoStageProblem(
            program, [x], [new Scenario(0.5).SetCost(y, -1), new Scenario(0.5).SetLower(floor, need)]));
        Assert.Equal((expected, expected), (solver.Solve().Status, solver.Solve([0]).Status));
    }

    [Fact]
    public void A_stopped_solver_goes_on()
    {
        var problem = Newsvendors(products: 3, demands: 7);
        var solver = new TwoStageSolver(problem, new() { OracleCallLimit = 2 });
        var cancelled = solver.Solve(cancellationToken: new(canceled: true));
        Assert.Equal(
            (SolveStatus.Canceled, false, Infinity), (cancelled.Status, cancelled.HasSolution, cancelled.Bound));
        Assert.Throws<InvalidOperationException>(() => cancelled.Objective);

        var stopped = solver.Solve([1, 1, 1]);
        Assert.Equal(SolveStatus.IterationLimit, stopped.Status);
        Assert.InRange(3 * NewsvendorProfit(7), stopped.Objective, stopped.Bound);
        solver.Options = new();
        Assert.Equal(3 * NewsvendorProfit(7), solver.Solve().Objective, 1e-4);
        Assert.InRange(solver.Solve().Statistics.OracleCalls, 1, 2);
    }

    [Fact]
    public void Stops_do_not_put_off_the_proof_of_unboundedness()
    {
        var program = new LinearProgram(Sense.Maximize);
        var (buy, sell) = (program.AddVariable(cost: -1), program.AddVariable(cost: 3));
        program.AddConstraint(sell <= buy);
        var solver = new TwoStageSolver(new TwoStageProblem(program, [buy]), new() { OracleCallLimit = 3 });

        var result = solver.Solve([1]);
        for (var stops = 0; stops < 1000 && result.Status == SolveStatus.IterationLimit; stops++)
            result = solver.Solve();

        Assert.Equal(SolveStatus.Unbounded, result.Status);
        Assert.InRange(result.Value(buy), 1, 1e6);
    }

    [Fact]
    public void A_deadline_is_looked_at_before_every_scenario()
    {
        var model = new BendersModel(Newsvendors(products: 12, demands: 30, sharedRoom: 150).Sample(600, 5).Space);
        double[] start = [.. Enumerable.Repeat(10.0, 12)];

        var stopped = new BendersRun(model, new(), null, TickingClock.PassesAtLook(100)).Solve(start);

        Assert.Equal((SolveStatus.TimeLimit, 0), (stopped.Status, stopped.Statistics.OracleCalls));
        Assert.InRange(model.Oracle.Solves, 1, 100);
    }

    [Fact]
    public void Canceling_between_passes_ends_the_solve_with_what_was_reported()
    {
        var solver = new TwoStageSolver(Newsvendors(products: 3, demands: 7));
        using var source = new CancellationTokenSource();
        var last = default(ModelProgress);
        var listener = new Listener<ModelProgress>(state =>
        {
            if ((last = state).OracleCalls == 2)
                source.Cancel();
        });

        var stopped = solver.Solve([1, 1, 1], listener, source.Token);

        Assert.Equal((SolveStatus.Canceled, 2), (stopped.Status, stopped.Statistics.OracleCalls));
        Assert.Equal((last.Objective, last.Bound), (stopped.Objective, stopped.Bound));
        Assert.Equal(3 * NewsvendorProfit(7), solver.Solve().Objective, 1e-4);
    }

    [Fact]
    public void The_pilots_passes_count_neither_in_the_statistics_nor_against_the_limit()
    {
        var result = new TwoStageSolver(Newsvendors(products: 3, demands: 7), new() { OracleCallLimit = 1 }).Solve();
        Assert.Equal((true, 1), (result.HasSolution, result.Statistics.OracleCalls));
    }

    [Fact]
    public void The_scenarios_add_up_to_the_objective()
    {
        var problem = Newsvendors(products: 2, demands: 4);
        var result = new TwoStageSolver(problem).Solve();
        var solutions = result.SolveScenarios().ToList();
        Assert.Equal(result.Objective, solutions.Sum(s => s.Probability * s.Objective) - result.FirstStage.Sum(), 1e-9);
        var sales = problem.Source.Variables.Except(problem.FirstStage).ToList();
        Assert.Equal([1, 2], sales.Select(solutions[1].Value));
        Assert.Throws<ArgumentException>(() => result.Value(sales[0]));
        Assert.Throws<InvalidOperationException>(() => result.UnboundedRay(problem.FirstStage[0]));
    }

    [Fact]
    public void Too_many_scenarios_are_refused_and_can_be_sampled()
    {
        var problem = Newsvendors(products: 40, demands: 10);
        Assert.Equal(BigInteger.Pow(10, 40), problem.ScenarioCount);
        Assert.Contains(
            "1.0e40 scenarios", Assert.Throws<ArgumentException>(() => new TwoStageSolver(problem)).Message);
        Assert.Throws<InvalidOperationException>(problem.ToLinearProgram);

        double Solve(int seed) => new TwoStageSolver(problem.Sample(60, seed)).Solve().Objective;
        Assert.Equal(Solve(1), Solve(1));
        Assert.NotEqual(Solve(1), Solve(2));
        Assert.Equal(1, Solve(1) / (40 * NewsvendorProfit(10)), 0.06);
    }

    [Fact]
    public void Misuse_is_refused_at_once()
    {
        var program = new LinearProgram();
        var (x, y, stranger) = (program.AddVariable(), program.AddVariable(), new LinearProgram().AddVariable());
        Assert.Throws<ArgumentOutOfRangeException>(() => new Scenario(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Scenario(1).SetLower(y, Infinity));
        Assert.Throws<ArgumentException>(() => new TwoStageProblem(program, [x, x]));
        Assert.Throws<ArgumentException>(() => new TwoStageProblem(program, [stranger]));
        Assert.Throws<ArgumentException>(() => new TwoStageProblem(program, [x], [new Scenario(0)]));
        Assert.Throws<ArgumentException>(() => new TwoStageProblem(program, [x], [new Scenario(1).SetCost(x, 1)]));
        Assert.Throws<ArgumentException>(
            () => new TwoStageProblem(program, [x], [new Scenario(1).SetCost(stranger, 1)]));
        Assert.Throws<ArgumentException>(
            () => new TwoStageProblem(program, [x], [new Scenario(1).SetCost(y, 1)], [new Scenario(1).SetCost(y, 2)]));
        Assert.Throws<ArgumentException>(() => new TwoStageSolver(new TwoStageProblem(program, [x])).Solve([1, 2]));
    }

    /// <summary>Each product costs 1 and sells at 3, up to a demand that is equally likely 1, 2 and so on.</summary>
    private static TwoStageProblem Newsvendors(int products, int demands, double sharedRoom = Infinity)
    {
        var program = new LinearProgram(Sense.Maximize);
        Variable[] orders = [.. Enumerable.Range(0, products).Select(_ => program.AddVariable(cost: -1))];
        Variable[] sales = [.. orders.Select(_ => program.AddVariable(cost: 3))];
        foreach (var (order, sale) in orders.Zip(sales))
            program.AddConstraint(sale <= order);
        program.AddConstraint(-Infinity, sharedRoom, sales, [.. sales.Select(_ => 1.0)]);
        return new TwoStageProblem(program, orders, sales.Select(sale =>
            Enumerable.Range(1, demands).Select(demand => new Scenario(1.0 / demands).SetUpper(sale, demand))));
    }

    private static double NewsvendorProfit(int demands) => Enumerable.Range(1, demands)
        .Max(order => 3 * Enumerable.Range(1, demands).Average(demand => Math.Min(order, demand)) - order);
}
