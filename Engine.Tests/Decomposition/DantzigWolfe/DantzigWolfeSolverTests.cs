namespace Boxstep.Tests;

public class DantzigWolfeSolverTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void Blocks_are_the_connected_parts_without_the_coupling_rows()
    {
        var lp = new LinearProgram(Sense.Maximize);
        Variable[] x = [.. Enumerable.Range(1, 6).Select(cost => lp.AddVariable(cost, upper: 3))];
        lp.AddConstraint(x[0] + x[1] <= 4);
        lp.AddConstraint(x[2] + x[3] <= 4);
        var bridge = lp.AddConstraint(x[1] + x[2] <= 4);
        lp.AddConstraint(2 * x[4] <= 4);
        var all = lp.AddConstraint(x[0] + x[3] + x[4] + x[5] <= 7);

        Assert.Equal(1, new DantzigWolfeSolver(lp, []).Solve().BlockCount);
        Assert.Equal(2, new DantzigWolfeSolver(lp, [all]).Solve().BlockCount);
        Assert.Equal(3, new DantzigWolfeSolver(lp, [all, bridge, all]).Solve().BlockCount);
        Assert.Equal(0, new DantzigWolfeSolver(lp, lp.Constraints).Solve().BlockCount);
    }

    [Fact]
    public void A_row_added_later_couples_only_if_it_spans_blocks()
    {
        var (lp, shared) = BlockPrograms.Plants(new Random(1), plants: 3, resources: 2);
        var solver = new DantzigWolfeSolver(lp, shared);
        Variable[] x = [.. lp.Variables];
        lp.AddConstraint(x[0] + x[1] <= 1);
        var spanning = lp.AddConstraint(x[0] + x[^1] <= 1);

        var result = solver.Solve();

        Assert.Equal([.. shared, spanning], result.Prices.Keys);
        Assert.Equal(3, result.BlockCount);
    }

    [Fact]
    public void One_large_box_at_the_origin_is_classical_Dantzig_Wolfe()
    {
        const double Beta = 1000;
        var random = new Random(46);
        var lp = new LinearProgram();
        Constraint[] coupling =
            [.. Enumerable.Range(0, 3).Select(_ => lp.AddConstraint(-Infinity, 2 + random.NextDouble()))];
        var own = lp.AddConstraint(-Infinity, 7.3);
        Variable[] x = [.. Enumerable.Range(0, 12).Select(_ => lp.AddVariable(
            -1 - random.NextDouble(), 0, 1, [.. coupling, own],
            [.. Enumerable.Range(0, 4).Select(_ => 0.1 + random.NextDouble())]))];
        var values = new List<double>();

        var result = new DantzigWolfeSolver(lp, coupling, new() { FixedBox = Beta })
            .Solve(progress: new Listener<ModelProgress>(state => values.Add(state.Bound)));

        // The textbook's loop: the master (4.6), with a surplus column of cost β for each row, sets the prices.
        var master = new LinearProgram();
        Constraint[] rows = [.. coupling.Select(row => master.AddConstraint(-Infinity, lp.GetUpper(row)))];
        Array.ForEach(rows, row => master.AddVariable(Beta, 0, Infinity, [row], [-1]));
        var convexity = master.AddConstraint(1, 1);
        var (prices, bounds, objective) = (new double[3], new List<double>(), Infinity);
        while (bounds.Count == 0 || objective - bounds[^1] > 1e-6)
        {
            var subproblem = new LinearProgram();
            Variable[] z = [.. x.Select(v => subproblem.AddVariable(
                lp.GetCost(v) - coupling.Zip(prices, (row, y) => y * lp.GetCoefficient(row, v)).Sum(), 0, 1))];
            subproblem.AddConstraint(-Infinity, 7.3, z, [.. x.Select(v => lp.GetCoefficient(own, v))]);
            var vertex = new SimplexSolver(subproblem).Solve();
            double Use(Func<Variable, double> rate) => x.Zip(z, (v, twin) => rate(v) * vertex.Value(twin)).Sum();
            var bound = vertex.Objective + coupling.Zip(prices, (row, y) => y * lp.GetUpper(row)).Sum();
            bounds.Add(bounds.Append(bound).Max());

            master.AddVariable(
                Use(lp.GetCost), 0, Infinity, [.. rows, convexity],
                [.. coupling.Select(row => Use(v => lp.GetCoefficient(row, v))), 1]);
            var restricted = new SimplexSolver(master).Solve();
            (prices, objective) = ([.. rows.Select(restricted.Dual)], restricted.Objective);
        }

        Assert.InRange(bounds.Count, 6, 40);
        Assert.Equal(bounds, values, (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal(objective, result.Objective, 1e-6);
    }

    [Fact]
    public void Prices_far_above_their_scale_are_not_taken_for_infeasibility()
    {
        var lp = new LinearProgram();
        var (cheap, dear) = (lp.AddVariable(1), lp.AddVariable(1));
        lp.AddConstraint(1 * cheap <= 1);
        lp.AddConstraint(1 * dear <= 1e9);
        var demand = lp.AddConstraint(cheap + 1e-7 * dear >= 2);

        var result = new DantzigWolfeSolver(lp, [demand]).Solve();

        DecompositionProofs.Check(lp, result);
        Assert.Equal(1e7, result.Prices[demand], 10.0);
    }

    [Fact]
    public void A_sample_of_the_blocks_saves_pivots()
    {
        var (lp, shared) = BlockPrograms.Plants(new Random(8), plants: 300, resources: 6);
        var steps = new SubgradientStart { Schedule = SubgradientSchedule.Proximal };
        var calls = 0L;

        var plain = new DantzigWolfeSolver(lp, shared, new() { SubgradientStart = steps }).Solve();
        var sampled = new DantzigWolfeSolver(lp, shared)
            .Solve(progress: new Listener<ModelProgress>(state => calls = state.OracleCalls));

        DecompositionProofs.CheckAgainstWhole(lp, sampled);
        Assert.InRange(sampled.Statistics.SubproblemPivots, 1, 0.8 * plain.Statistics.SubproblemPivots);
        Assert.Equal(sampled.Statistics.OracleCalls, calls);
    }

    [Fact]
    public void No_sample_stands_for_a_row_that_few_blocks_share()
    {
        var (lp, shared) = BlockPrograms.Plants(new Random(9), plants: 50, resources: 2);
        Variable[] x = [.. lp.Variables];
        var local = lp.AddConstraint(x[15] + x[25] <= 1);

        Assert.NotNull(BlockSample.Of(new BlockOracle(new BlockStructure(lp, shared))));
        Assert.Null(BlockSample.Of(new BlockOracle(new BlockStructure(lp, [.. shared, local]))));
    }

    [Fact]
    public void A_deadline_stops_a_large_block_between_two_pivots()
    {
        var (lp, shared) = BlockPrograms.Plants(new Random(7), plants: 200, resources: 4);
        var solver = new DantzigWolfeSolver(lp, shared[..2]);

        var stopped = solver.Solve(null, null, TickingClock.PassesAtLook(10));
        var finished = solver.Solve();

        Assert.Equal((SolveStatus.TimeLimit, 0), (stopped.Status, stopped.Statistics.OracleCalls));
        Assert.InRange(stopped.Statistics.SubproblemPivots, 1, 199);
        DecompositionProofs.CheckAgainstWhole(lp, finished);
    }

    [Fact]
    public void An_unchanged_program_is_solved_again_at_once()
    {
        var (lp, shared) = BlockPrograms.Plants(new Random(2), plants: 40, resources: 5);
        var solver = new DantzigWolfeSolver(lp, shared);
        var cold = solver.Solve();

        var again = solver.Solve();

        Assert.Equal(SolveStatus.Optimal, again.Status);
        Assert.InRange(again.Statistics.OracleCalls, 1, 3);
        Assert.InRange(again.Statistics.SubproblemPivots, 0, cold.Statistics.SubproblemPivots / 20);
    }

    [Fact]
    public void After_small_edits_a_solve_takes_a_fraction_of_the_work()
    {
        var (lp, shared) = BlockPrograms.Plants(new Random(3), plants: 100, resources: 5);
        var solver = new DantzigWolfeSolver(lp, shared);
        var cold = solver.Solve();
        var busy = lp.Variables.MaxBy(cold.Value);
        Action[] edits =
        [
            () => lp.SetUpper(shared[0], 1.02 * lp.GetUpper(shared[0])),
            () => lp.SetCost(busy, 0.8 * lp.GetCost(busy)),
            () => lp.SetUpper(busy, 1),
            () => lp.AddVariable(500, 0, 1, [shared[1], lp.Constraints.Last()], [1, 1]),
        ];

        foreach (var edit in edits)
        {
            edit();
            var warm = solver.Solve();
            DecompositionProofs.CheckAgainstWhole(lp, warm);
            Assert.InRange(warm.Statistics.OracleCalls, 1, cold.Statistics.OracleCalls);
            Assert.InRange(warm.Statistics.SubproblemPivots, 0, cold.Statistics.SubproblemPivots / 4);
        }
    }

    [Fact]
    public void A_large_block_keeps_its_basis_when_it_gains_a_column()
    {
        var (lp, shared) = BlockPrograms.Plants(new Random(7), plants: 60, resources: 4);
        var solver = new DantzigWolfeSolver(lp, shared[..2]);
        var cold = solver.Solve();
        lp.AddVariable(500, 0, 1, shared, [1, 1, 1, 1]);

        var warm = solver.Solve();

        DecompositionProofs.CheckAgainstWhole(lp, warm);
        Assert.Equal(1, warm.BlockCount);
        Assert.InRange(warm.Statistics.SubproblemPivots, 1, cold.Statistics.SubproblemPivots / 5);
    }

    [Fact]
    public void A_result_outlives_edits_and_refuses_what_it_lacks()
    {
        var (lp, shared) = BlockPrograms.Plants(new Random(4), plants: 2, resources: 2);
        var solver = new DantzigWolfeSolver(lp, shared);
        var optimal = solver.Solve();
        var busy = lp.Variables.MaxBy(optimal.Value);
        var amount = optimal.Value(busy);
        lp.Remove(busy);
        var successor = lp.AddVariable();
        lp.SetUpper(shared[0], -1);

        var infeasible = solver.Solve();

        Assert.Equal(amount, optimal.Value(busy));
        Assert.Throws<ArgumentException>(() => optimal.Value(successor));
        Assert.Throws<InvalidOperationException>(() => optimal.FarkasRay(shared[0]));
        Assert.Throws<InvalidOperationException>(() => optimal.UnboundedRay(busy));
        Assert.Throws<InvalidOperationException>(() => infeasible.Objective);
        Assert.Throws<InvalidOperationException>(() => infeasible.Dual(shared[0]));
        Assert.Throws<InvalidOperationException>(() => infeasible.Prices);
    }

    [Fact]
    public void Rows_of_another_program_and_prices_that_are_no_numbers_are_refused()
    {
        var (lp, shared) = BlockPrograms.Plants(new Random(5), plants: 2, resources: 2);
        var stranger = new LinearProgram().AddConstraint(0, 1);
        var solver = new DantzigWolfeSolver(lp, shared);

        Assert.Throws<ArgumentException>(() => new DantzigWolfeSolver(lp, [stranger]));
        Assert.Throws<ArgumentException>(() => solver.Solve(new Dictionary<Constraint, double> { [stranger] = 1 }));
        Assert.Throws<ArgumentException>(() => solver.Solve(shared.ToDictionary(row => row, _ => double.NaN)));
    }

    [Fact]
    public void A_solve_that_is_cancelled_or_out_of_time_can_go_on()
    {
        var (lp, shared) = BlockPrograms.Plants(new Random(6), plants: 20, resources: 3);
        var solver = new DantzigWolfeSolver(lp, shared, new() { TimeLimit = TimeSpan.Zero });

        Assert.Equal(SolveStatus.TimeLimit, solver.Solve().Status);
        solver.Options = new();
        Assert.Equal(SolveStatus.Canceled, solver.Solve(cancellationToken: new CancellationToken(true)).Status);
        DecompositionProofs.CheckAgainstWhole(lp, solver.Solve());
    }
}
