namespace Boxstep.Tests;

public class SimplexStateTests
{
    [SeededProperty(MaxTest = 500)]
    public void A_program_its_clone_and_its_snapshot_go_on_pivot_for_pivot(Seed seed)
    {
        var random = seed.NewRandom();
        var program = random.Next(2) == 0 ? RandomPrograms.Any(random) : RandomPrograms.Solvable(random, 25, 35);
        var worker = new SimplexSolver(program);
        for (var edits = random.Next(20); edits > 0; edits--)
        {
            RandomPrograms.Edit(random, program, worker);
            if (random.Next(3) == 0)
                worker.Solve();
        }

        var (state, stream) = (worker.SaveState(), new MemoryStream());
        SnapshotFile.Write(program, stream);
        SnapshotFile.Write(state, stream);
        stream.Position = 0;
        SimplexSolver[] solvers = [new(program), new(program.Clone()), new(SnapshotFile.ReadProgram(stream))];
        solvers[0].RestoreState(state);
        solvers[1].RestoreState(state);
        solvers[2].RestoreState(SnapshotFile.ReadSimplexState(stream));

        var editSeed = random.Next();
        var histories = Array.ConvertAll(solvers, solver => History(solver, new Random(editSeed)));
        Assert.Equal(histories[0], histories[1]);
        Assert.Equal(histories[0], histories[2]);
    }

    [SeededProperty]
    public void A_state_is_found_by_name_in_a_program_that_was_built_again_with_other_variables(Seed seed)
    {
        var random = seed.NewRandom();
        var program = RandomPrograms.Solvable(random, 25, 35);
        var solver = new SimplexSolver(Named(program, program.Variables));
        var optimum = solver.Solve();
        var gone = solver.Program.Variables
            .Where(x => solver.GetBasisStatus(x) != BasisStatus.Basic && optimum.Value(x) == 0)
            .Select(x => x.ToString()).Take(3).ToList();

        var rebuilt = Named(program, program.Variables.Where(x => !gone.Contains($"{x}")).OrderBy(_ => random.Next()));
        rebuilt.AddVariable(rebuilt.Sense == Sense.Minimize ? 1 : -1, name: "new");
        rebuilt.AddConstraint(rebuilt.Variables.Sum() <= 1e9, "loose");
        var stream = new MemoryStream();
        SnapshotFile.Write(solver.SaveState(), stream);
        var restored = new SimplexSolver(rebuilt);
        restored.RestoreState(SnapshotFile.ReadSimplexState(new MemoryStream(stream.ToArray())));
        var result = restored.Solve();

        Assert.Equal((0, true), (result.Statistics.Pivots, result.Statistics.WarmStart));
        Certificates.CheckSameOutcome(optimum, result);
    }

    [SeededProperty(MaxTest = 300)]
    public void Any_state_leads_to_the_right_answer(Seed seed)
    {
        var random = seed.NewRandom();
        SimplexSolver solver = new(RandomPrograms.WellScaled(random)), stranger = new(RandomPrograms.Any(random));
        stranger.Solve();
        List<SimplexState> states = [stranger.SaveState(), solver.SaveState()];
        for (var round = 0; round < 10; round++)
        {
            RandomPrograms.Edit(random, solver.Program, solver);
            solver.RestoreState(states[random.Next(states.Count)]);
            Certificates.Check(solver.Program, solver.Solve());
            states.Add(solver.SaveState());
        }
    }

    [Fact]
    public void Threads_may_read_an_idle_solver_together()
    {
        var solver = new SimplexSolver(RandomPrograms.Solvable(new Random(1), 60, 90));
        solver.Solve();
        var expected = Read();
        var readers = Enumerable.Range(0, 4).Select(_ => Task.Factory.StartNew(
            () => Assert.All(Enumerable.Range(0, 30), _ => Assert.Equal(expected, Read())),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        Assert.Null(Record.Exception(() => Task.WhenAll(readers).GetAwaiter().GetResult()));

        object[] Read() =>
        [
            .. solver.Program.Variables.Select(x => (solver.CostRange(x), solver.GetBasisStatus(x))),
            .. solver.Program.Constraints.Select(solver.BoundRange), solver.SaveState().Statuses.Length,
        ];
    }

    private static List<double> History(SimplexSolver solver, Random random)
    {
        var history = new List<double>();
        for (var round = 0; round < 4; round++)
        {
            for (var edits = 0; edits < 4; edits++)
                RandomPrograms.Edit(random, solver.Program, solver);
            var result = solver.Solve();
            history.AddRange([(int)result.Status, result.Statistics.Pivots, result.Statistics.Factorizations]);
            history.AddRange(solver.Program.Variables.Select(x => (double)solver.GetBasisStatus(x)));
            history.AddRange(result.HasSolution ? solver.Program.Variables.Select(result.Value) : []);
        }

        return history;
    }

    private static LinearProgram Named(LinearProgram source, IEnumerable<Variable> variables)
    {
        var program = new LinearProgram(source.Sense) { ObjectiveConstant = source.ObjectiveConstant };
        var rows = source.Constraints.ToDictionary(
            row => row, row => program.AddConstraint(source.GetLower(row), source.GetUpper(row), $"{row}"));
        foreach (var x in variables)
        {
            var twin = program.AddVariable(source.GetCost(x), source.GetLower(x), source.GetUpper(x), $"{x}");
            foreach (var (row, coefficient) in source.GetColumn(x))
                program.SetCoefficient(rows[row], twin, coefficient);
        }

        return program;
    }
}
