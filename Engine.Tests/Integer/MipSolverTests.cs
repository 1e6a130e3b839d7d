using static Boxstep.Tests.MipChecks;

namespace Boxstep.Tests;

public class MipSolverTests
{
    private const double Inf = double.PositiveInfinity;

    public static TheoryData<bool> WithAndWithoutParts => [true, false];

    [Theory]
    [MemberData(nameof(WithAndWithoutParts))]
    public void A_huge_link_lets_nothing_through_a_closed_gate(bool hasParts)
    {
        var program = new LinearProgram();
        var (make, buy, open) = (program.AddVariable(1), program.AddVariable(30), program.AddBinary(100));
        program.AddConstraint(make <= 1e9 * open);
        program.AddConstraint(make + buy - program.AddVariable() == 1);
        var result = Solve(program, hasParts);
        AssertAgrees(program, result, (SolveStatus.Optimal, 30));
        Assert.Equal((0, 0), (result.Value(make), result.Value(open)));
    }

    [Theory]
    [MemberData(nameof(WithAndWithoutParts))]
    public void Nothing_leaks_through_two_huge_links_in_a_row(bool hasParts)
    {
        var program = new LinearProgram();
        var (make, share, open) = (program.AddVariable(10), program.AddVariable(17_000, 0, 1), program.AddBinary(90));
        program.AddConstraint(make >= 0.2);
        program.AddConstraint(make <= 1e9 * share);
        program.AddConstraint(share <= 1e6 * open);
        AssertAgrees(program, Solve(program, hasParts), (SolveStatus.Optimal, 92.0000034));
    }

    [Theory]
    [MemberData(nameof(WithAndWithoutParts))]
    public void A_hair_of_shortage_under_a_penalty_takes_another_truck(bool hasParts)
    {
        var program = new LinearProgram();
        var (trucks, shortage) = (program.AddInteger(5), program.AddVariable(1e9));
        program.AddConstraint(10 * trucks + shortage >= 30.00000005);
        AssertAgrees(program, Solve(program, hasParts), (SolveStatus.Optimal, 20));
    }

    [Theory]
    [MemberData(nameof(WithAndWithoutParts))]
    public void Integers_need_no_bounds(bool hasParts)
    {
        var program = new LinearProgram();
        var (x, y) = (program.AddInteger(1, -Inf), program.AddInteger(1, -Inf));
        program.AddConstraint(7 * x - 11 * y == 1);
        program.AddConstraint(x + y >= -1000.5);
        AssertAgrees(program, Solve(program, hasParts), (SolveStatus.Optimal, -995));
    }

    [Fact]
    public void Parity_is_seen_in_integers_without_bounds()
    {
        var program = new LinearProgram();
        var (x, a, b) = (program.AddInteger(1, -Inf), program.AddInteger(0, -Inf), program.AddInteger(0, -Inf));
        program.AddConstraint(x == 2 * a);
        program.AddConstraint(x == 2 * b + 1);
        var result = new MipSolver(program).Solve();
        Assert.Equal((SolveStatus.Infeasible, Inf), (result.Status, result.Bound));
        Assert.Throws<InvalidOperationException>(() => result.Objective);
    }

    [Theory]
    [InlineData(1, SolveStatus.Unbounded)]
    [InlineData(0.5, SolveStatus.Infeasible)]
    public void An_unbounded_relaxation_is_unbounded_only_with_a_solution(double side, SolveStatus expected)
    {
        var program = new LinearProgram(Sense.Maximize);
        program.AddConstraint(program.AddInteger(1) - program.AddVariable() <= 0.5);
        program.AddConstraint(program.AddBinary() + 2 * program.AddBinary() == side);
        AssertAgrees(program, new MipSolver(program).Solve(), (expected, 0));
    }

    [Fact]
    public void A_program_without_integers_or_without_variables_is_solved()
    {
        var program = new LinearProgram { ObjectiveConstant = 3 };
        var solver = new MipSolver(program);
        AssertAgrees(program, solver.Solve(), (SolveStatus.Optimal, 3));
        program.AddConstraint(2 * program.AddVariable(1) + program.AddVariable(1) >= 3);
        AssertAgrees(program, solver.Solve(), (SolveStatus.Optimal, 4.5));
        program.AddInteger(0, 0.2, 0.8);
        Assert.Equal(SolveStatus.Infeasible, solver.Solve().Status);
    }

    [Fact]
    public void Every_incumbent_is_a_better_solution_and_the_bound_only_rises()
    {
        var program = HardKnapsacks(1);
        var (thread, objectives, reports) =
            (Environment.CurrentManagedThreadId, new List<double>(), new List<MipProgress>());
        var solver = new MipSolver(program)
        {
            OnIncumbent = point =>
            {
                Assert.Equal(thread, Environment.CurrentManagedThreadId);
                Assert.All(program.Constraints, row => Assert.True(point.Activity(row) <= program.GetUpper(row)));
                objectives.Add(point.Objective);
            },
        };
        var result = solver.Solve(new Listener<MipProgress>(reports.Add));
        Assert.Equal(objectives.Distinct().OrderDescending(), objectives);
        Assert.Equal(result.Objective, objectives[^1]);
        Assert.Equal(reports.OrderBy(report => report.Bound), reports);
        Assert.Equal((0, result.Statistics.Nodes), (reports[0].Nodes, reports[^1].Nodes));
    }

    [Fact]
    public void A_cancelled_solve_has_its_best_solution_and_goes_on()
    {
        var program = HardKnapsacks(2);
        var optimum = new MipSolver(program).Solve().Objective;
        using var source = new CancellationTokenSource();
        var solver = new MipSolver(program) { OnIncumbent = _ => source.Cancel() };
        var stopped = solver.Solve(cancellationToken: source.Token);
        Assert.Equal(SolveStatus.Canceled, stopped.Status);
        AssertSolution(program, stopped);
        AssertEncloses(program, stopped, optimum);
        AssertAgrees(program, solver.Solve(), (SolveStatus.Optimal, optimum));
    }

    [SeededProperty(MaxTest = 20)]
    public void Stops_at_any_moment_leave_the_search_whole(Seed seed)
    {
        var program = new RandomMips(seed.NewRandom()).Small();
        var whole = new MipSolver(program).Solve();
        var (solver, result) = (new MipSolver(program), whole);
        for (var microseconds = 0.0; microseconds == 0 || result.Status == SolveStatus.TimeLimit;)
        {
            result = solver.Solve(new Deadline(TimeSpan.FromMicroseconds(microseconds), default), null, null);
            microseconds = 50 + 1.2 * microseconds;
            if (whole.Status == SolveStatus.Optimal)
                AssertEncloses(program, result, whole.Objective);
        }

        AssertAgrees(program, result, (whole.Status, whole.HasSolution ? whole.Objective : 0));
    }

    [Fact]
    public void An_exception_of_a_callback_comes_out_and_the_solver_stays_usable()
    {
        var (program, fault) = (HardKnapsacks(3), new IOException());
        var solver = new MipSolver(program) { OnIncumbent = _ => throw fault };
        Assert.Same(fault, Record.Exception(() => solver.Solve()));
        (solver.OnIncumbent, solver.LazyConstraints) = (null, _ => [new LinearProgram().AddVariable() <= 1]);
        Assert.Throws<ArgumentException>(() => solver.Solve());
        solver.LazyConstraints = _ => [double.NaN * program.Variables.First() <= 1];
        Assert.ThrowsAny<ArgumentException>(() => solver.Solve());
        solver.LazyConstraints = null;
        AssertAgrees(program, solver.Solve(), (SolveStatus.Optimal, new MipSolver(program).Solve().Objective));
    }

    [Fact]
    public void A_bad_start_or_option_is_refused()
    {
        var program = new LinearProgram();
        var (x, solver) = (program.AddBinary(), new MipSolver(program));
        Assert.Throws<ArgumentOutOfRangeException>(() => solver.Solve(new Dictionary<Variable, double> { [x] = Inf }));
        var foreign = new Dictionary<Variable, double> { [new LinearProgram().AddBinary()] = 1 };
        Assert.Throws<ArgumentException>(() => solver.Solve(foreign));
        Assert.Throws<ArgumentOutOfRangeException>(() => new MipOptions { Threads = 0 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new MipOptions { Gap = double.NaN });
        Assert.Throws<ArgumentException>(() => solver.Solve().Value(program.AddBinary()));
    }

    [Fact]
    public void A_partial_start_and_the_last_incumbent_are_the_first_solutions()
    {
        var program = HardKnapsacks(4);
        var solver = new MipSolver(program);
        var best = solver.Solve();
        var start = program.Variables.Skip(3).ToDictionary(x => x, best.Value);
        var first = new List<double>();
        new MipSolver(program, new() { NodeLimit = 1 }) { OnIncumbent = point => first.Add(point.Objective) }.Solve(
            start);
        Assert.Equal(best.Objective, first[0]);

        first.Clear();
        program.SetUpper(program.Constraints.First(), program.GetUpper(program.Constraints.First()) + 1);
        solver.OnIncumbent = point => first.Add(point.Objective);
        solver.Solve();
        Assert.Equal(best.Objective, first[0]);
    }

    [Fact]
    public void Warm_solves_of_edited_plans_take_fewer_pivots()
    {
        var (random, warm, cold) = (new Random(5), 0L, 0L);
        var program = new RandomMips(random).Lots(5, 8);
        var solver = new MipSolver(program);
        solver.Solve();
        foreach (var setUp in program.Variables.Where(program.IsInteger).Take(8))
        {
            program.SetCost(setUp, 1.1 * program.GetCost(setUp));
            var (again, fresh) = (solver.Solve(), new MipSolver(program).Solve());
            AssertAgrees(program, again, (fresh.Status, fresh.Objective));
            (warm, cold) = (warm + again.Statistics.Pivots, cold + fresh.Statistics.Pivots);
        }

        Assert.InRange(warm, 1, cold - 1);
    }

    [SeededProperty(MaxTest = 6)]
    public void Threads_change_nothing_and_stops_repeat_no_node(Seed seed)
    {
        var program = HardKnapsacks(seed.Value);
        var one = new MipSolver(program, new() { Threads = 1 }).Solve();
        var two = new MipSolver(program, new() { Threads = 2 }).Solve();
        Assert.Equal(program.Variables.Select(one.Value), program.Variables.Select(two.Value));
        Assert.Equal(
            (one.Bound, one.Statistics.Nodes, one.Statistics.Pivots),
            (two.Bound, two.Statistics.Nodes, two.Statistics.Pivots));

        var solver = new MipSolver(program, new() { Threads = 2, NodeLimit = 7 });
        var (result, nodes) = (solver.Solve(), 0L);
        for (; result.Status == SolveStatus.IterationLimit; result = solver.Solve())
        {
            nodes += result.Statistics.Nodes;
            AssertEncloses(program, result, one.Objective);
        }

        Assert.Equal(one.Objective, result.Objective);
        Assert.InRange(nodes + result.Statistics.Nodes, one.Statistics.Nodes / 2, 2 * one.Statistics.Nodes);
        AssertAgrees(program, one, (SolveStatus.Optimal, Solve(program, hasParts: false).Objective));
    }

    [Fact]
    public void Without_memory_for_nodes_the_search_goes_depth_first()
    {
        var program = HardKnapsacks(6);
        var (free, limited) = (MostOpenNodes(long.MaxValue), MostOpenNodes(0));
        Assert.InRange(limited, 1, program.Variables.Count);
        Assert.True(free > 2 * limited);
        var result = new MipSolver(program, new() { NodeMemoryLimit = 0 }).Solve();
        AssertAgrees(program, result, (SolveStatus.Optimal, new MipSolver(program).Solve().Objective));

        int MostOpenNodes(long limit)
        {
            var settings = new MipSettings(new() { OpenNodeLimit = limit }, MipFeatures.None);
            var (tree, most) = (new MipSearch(new ProgramSnapshot(program).Program, settings).Tree, 0);
            tree.Run(
                default, null, new Listener<BranchAndBoundProgress>(_ => most = Math.Max(most, tree.OpenNodeCount)));
            return most;
        }
    }

    private static MipResult Solve(LinearProgram program, bool hasParts) =>
        new MipSolver(program, new() { Features = hasParts ? MipFeatures.All : MipFeatures.None }).Solve();

    /// <summary>Profits that follow the weights, so that the search takes hundreds of nodes.</summary>
    private static LinearProgram HardKnapsacks(int seed)
    {
        var (random, program) = (new Random(seed), new LinearProgram());
        Constraint[] rows = [.. Enumerable.Range(0, 4).Select(_ => program.AddConstraint(-Inf, 5000))];
        for (var item = 0; item < 26; item++)
        {
            var weights = Array.ConvertAll(rows, _ => (double)random.Next(1, 1000));
            program.SetInteger(program.AddVariable(-weights.Sum() - random.Next(1000), 0, 1, rows, weights), true);
        }

        return program;
    }
}
