namespace Boxstep.Tests;

public class DantzigWolfeProperties
{
    [SeededProperty(MaxTest = 1500)]
    public void Decomposition_equals_the_whole_program_and_proves_it(Seed seed)
    {
        var (program, coupling) = BlockPrograms.Any(seed.NewRandom());

        DecompositionProofs.CheckAgainstWhole(program, new DantzigWolfeSolver(program, coupling).Solve());
    }

    [SeededProperty(MaxTest = 400)]
    public void It_stays_right_through_any_edits(Seed seed)
    {
        var random = seed.NewRandom();
        var (program, coupling) = BlockPrograms.Any(random);
        var solver = new DantzigWolfeSolver(program, coupling);
        for (var round = 0; round < 8; round++)
        {
            for (var edits = random.Next(4); edits > 0; edits--)
                RandomPrograms.Edit(random, program, new SimplexSolver(program));
            DecompositionProofs.CheckAgainstWhole(program, solver.Solve());
        }
    }

    [SeededProperty(MaxTest = 300)]
    public void The_drivers_settings_and_the_start_do_not_change_the_answer(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomPrograms.Solvable(random, random.Next(1, 9), random.Next(1, 12));
        Constraint[] coupling = [.. program.Constraints.Where(_ => random.Next(2) == 0)];
        var options = new BoxstepOptions
        {
            FixedBox = random.GetItems<double?>([null, 1, 10, double.PositiveInfinity], 1)[0],
            SingleCut = random.Next(2) == 0,
            LineSearch = random.Next(2) == 0,
            CutRetention = (CutRetention)random.Next(4),
            SubgradientStart = random.Next(4) == 0 ? new SubgradientStart { Steps = 10 } : null,
        };
        var start = coupling.ToDictionary(row => row, _ => (double)random.Next(-5, 6));

        DecompositionProofs.CheckAgainstWhole(program, new DantzigWolfeSolver(program, coupling, options).Solve(start));
    }

    [SeededProperty(MaxTest = 300)]
    public void A_stopped_solve_claims_nothing_false_and_can_go_on(Seed seed)
    {
        var random = seed.NewRandom();
        var (program, coupling) = BlockPrograms.Any(random);
        var solver = new DantzigWolfeSolver(program, coupling, new() { OracleCallLimit = random.Next(1, 8) });

        var stopped = solver.Solve();

        Assert.InRange(stopped.Statistics.OracleCalls, 0, solver.Options.OracleCallLimit.Value);
        if (stopped.HasSolution)
            DecompositionProofs.CheckSolution(program, stopped);
        solver.Options = new();
        var finished = solver.Solve();
        DecompositionProofs.CheckAgainstWhole(program, finished);
        Assert.Contains(stopped.Status, new[] { finished.Status, SolveStatus.IterationLimit });
        var sign = program.Sense == Sense.Minimize ? 1 : -1;
        var slack = finished.HasPrices ? 2e-6 * (1 + Math.Abs(finished.Bound)) : 0;
        Assert.True(sign * stopped.Bound <= sign * finished.Bound + slack);
    }

    [SeededProperty(MaxTest = 40)]
    public void Many_blocks_give_the_whole_programs_answer_whatever_their_sample_says(Seed seed)
    {
        var random = seed.NewRandom();
        var (program, coupling) = BlockPrograms.Plants(random, plants: random.Next(31, 50), random.Next(1, 5));
        for (var edits = random.Next(6); edits > 0; edits--)
            RandomPrograms.Edit(random, program, new SimplexSolver(program));

        DecompositionProofs.CheckAgainstWhole(
            program, new DantzigWolfeSolver(program, coupling.Where(program.Contains)).Solve());
    }

    [SeededProperty(MaxTest = 150)]
    public void A_deadline_at_any_moment_leaves_a_true_bound_and_a_solver_that_goes_on(Seed seed)
    {
        var random = seed.NewRandom();
        var (program, coupling) =
            random.Next(10) == 0 ? BlockPrograms.Plants(random, plants: 40, resources: 3) : BlockPrograms.Any(random);
        var (solver, whole) = (new DantzigWolfeSolver(program, coupling), new SimplexSolver(program).Solve());
        var sign = program.Sense == Sense.Minimize ? 1 : -1;

        for (var look = 1; ; look += random.Next(1, 2 + look / 2))
        {
            var result = solver.Solve(null, null, TickingClock.PassesAtLook(look));
            if (result.Status != SolveStatus.TimeLimit)
            {
                DecompositionProofs.CheckAgainstWhole(program, result);
                return;
            }
            if (result.HasSolution)
                DecompositionProofs.CheckSolution(program, result);
            if (whole.Status == SolveStatus.Optimal)
                Assert.True(sign * (result.Bound - whole.Objective) <= 2e-6 * (1 + Math.Abs(whole.Objective)));
            if (whole.Status == SolveStatus.Unbounded)
                Assert.Equal(sign * double.NegativeInfinity, result.Bound);
        }
    }

    [SeededProperty(MaxTest = 3)]
    public void The_number_of_threads_changes_no_digit(Seed seed)
    {
        double[] Solve(int threads)
        {
            var (program, coupling) = BlockPrograms.Plants(seed.NewRandom(), plants: 300, resources: 6);
            var result = new DantzigWolfeSolver(program, coupling, new() { Threads = threads }).Solve();
            var pivots = result.Statistics.SubproblemPivots;
            return [pivots, .. program.Variables.Select(result.Value), .. coupling.Select(result.Dual)];
        }

        Assert.Equal(Solve(threads: 1), Solve(threads: 4));
    }
}
