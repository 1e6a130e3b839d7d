using System.Text.Json;

namespace Boxstep.Tests;

public class EverydayExamples
{
    /// <summary>What the examples print.</summary>
    private StringWriter Console { get; } = new();

    [Fact]
    public void The_first_plan_is_whole()
    {
        var plan = new LinearProgram(Sense.Maximize);
        var chairs = plan.AddInteger(cost: 45, name: "chairs");
        var tables = plan.AddInteger(cost: 80, name: "tables");
        plan.AddConstraint(5 * chairs + 20 * tables <= 410, "wood");
        plan.AddConstraint(10 * chairs + 15 * tables <= 450, "labour");

        var best = new MipSolver(plan).Solve();
        Console.WriteLine($"{best}: {best.Value(chairs)} chairs, {best.Value(tables)} tables");

        Assert.Equal("Optimal, objective 2200: 24 chairs, 14 tables", Console.ToString().Trim());
        Assert.Contains(Console.ToString().Trim(), File.ReadAllText(Repository.PathOf("README.md")));
    }

    [Fact]
    public void A_model_reads_like_the_data()
    {
        (string Sku, decimal Profit, double Hours)[] products = [("stool", 12.5m, 1), ("bench", 30m, 2)];
        var lp = new LinearProgram(Sense.Maximize);
        var make = products.ToDictionary(p => p, p => lp.AddVariable(name: p.Sku));
        var line = lp.AddConstraint(products.Sum(p => p.Hours * make[p]) <= 160, "line");
        var range = lp.AddConstraint(make.Values.Sum().Between(10, 60));
        var profit = products.Sum(p => p.Profit * make[p]);
        lp.SetObjective(profit);

        var result = new SimplexSolver(lp).Solve();
        var (earned, idle) = (result.Value(profit), result.Slack(line));   // 1800, and 40 hours
        var text = lp.Describe(line);                                      // line: stool + 2 bench <= 160

        Assert.Equal((1800, 40, "line: stool + 2 bench <= 160", 0), (earned, idle, text, result.Slack(range)));
    }

    [Fact]
    public void A_conflict_is_found_and_repaired()
    {
        var plan = new LinearProgram(Sense.Maximize);
        var chairs = plan.AddVariable(cost: 45, name: "chairs");
        var tables = plan.AddVariable(cost: 80, name: "tables");
        var wood = plan.AddConstraint(5 * chairs + 20 * tables <= 400, "wood");
        plan.AddConstraint(10 * chairs + 15 * tables <= 450, "labour");
        var order = plan.AddConstraint(tables >= 25, "order");

        var solver = new SimplexSolver(plan);
        var conflict = solver.FindConflict();

        var cheapest = solver.FindRepair();       // order >= 25 becomes 20
        var firmOrder = solver.FindRepair(limit => limit.Constraint == wood ? 3 : double.PositiveInfinity);
        firmOrder.ApplyTo(plan);                  // wood <= 400 becomes 500, at a Cost of 300

        Assert.Contains($"```\n{conflict}\n```", File.ReadAllText(Repository.PathOf("docs/infeasibility.md")));
        Assert.Equal("1 limit to move, at a cost of 5\n  order >= 25 becomes 20", $"{cheapest}");
        Assert.Equal((500, 25, 300), (plan.GetUpper(wood), plan.GetLower(order), firmOrder.Cost));
    }

    [Fact]
    public void A_program_is_cloned_and_saved()
    {
        using var folder = new ScratchFolder();
        var (program, path) = (LpFile.Read(Samples.PathOf("workshop.lp")), folder.PathOf("plan.snapshot"));
        program.TryGetConstraint("wood", out var wood);
        var solver = new SimplexSolver(program);
        solver.Solve();

        var state = solver.SaveState();

        var whatIf = program.Clone();
        whatIf.SetUpper(wood, 450);
        var other = new SimplexSolver(whatIf);
        other.RestoreState(state);
        var worth = other.Solve().Dual(wood);     // warm, and the program is as it was

        SnapshotFile.Replace(path, file =>        // if anything fails, the old file stays
        {
            SnapshotFile.Write(program, file);
            SnapshotFile.Write(solver.SaveState(), file);
        });

        using var saved = File.OpenRead(path);    // after a restart
        var restored = new SimplexSolver(SnapshotFile.ReadProgram(saved));
        restored.RestoreState(SnapshotFile.ReadSimplexState(saved));

        var result = restored.Solve();
        Assert.Equal(1, worth, 1e-9);
        Assert.Equal(("Optimal, objective 2200", 0), ($"{result}", result.Statistics.Pivots));
    }

    [Fact]
    public async Task A_result_is_served()
    {
        var (program, cancellationToken) = (LpFile.Read(Samples.PathOf("workshop.lp")), CancellationToken.None);
        var progress = new Progress<PivotProgress>(state => Console.WriteLine($"{state.Pivots} pivots"));
        var result = await new SimplexSolver(program).SolveAsync(progress, cancellationToken);
        var json = JsonSerializer.Serialize(result, JsonSerializerOptions.Web);

        var chairs = JsonElement.Parse(json).GetProperty("variables")[0];
        Assert.Equal(
            ["name", "value", "reducedCost", "unboundedRay"], chairs.EnumerateObject().Select(key => key.Name));
        Assert.Equal(24, chairs.GetProperty("value").GetDouble(), 1e-9);
    }

    [Fact]
    public void A_model_comes_from_or_tools()
    {
        var model = new LinearProgram(Sense.Maximize);                  // Solver.CreateSolver("SCIP")
        var x = model.AddInteger(name: "x");                            // MakeIntVar(0, double.PositiveInfinity, "x")
        var y = model.AddInteger(name: "y");
        model.AddConstraint(2 * x + 5 * y <= 21.5);                     // solver.Add(...)
        model.AddConstraint(x <= 4.5);
        model.SetObjective(3 * x + 7 * y);                              // solver.Maximize(...)

        var result = new MipSolver(model).Solve();                      // solver.Solve()
        var (objective, value) = (result.Objective, result.Value(x));   // Objective().Value(), x.SolutionValue()

        Assert.Equal((30, 3), (objective, value));
    }

    [Fact]
    public void A_long_run_survives_a_restart()
    {
        using var folder = new ScratchFolder();
        var (oracle, path) = (new EverySolver.Paraboloid(dimension: 3), folder.PathOf("run.snapshot"));
        var first = new BoxstepDriver(oracle, new() { OracleCallLimit = 3 });
        Assert.Equal(SolveStatus.IterationLimit, first.Maximize([5, -4, 3]).Status);
        SnapshotFile.Replace(path, file => SnapshotFile.Write(first.SaveState(), file));

        var driver = new BoxstepDriver(oracle, new() { TimeLimit = TimeSpan.FromMinutes(10) });
        if (File.Exists(path))
        {
            using var saved = File.OpenRead(path);
            driver.RestoreState(SnapshotFile.ReadDriverState(saved));
        }

        var result = driver.Maximize();           // goes on from the saved point, box and cuts
        SnapshotFile.Replace(path, file => SnapshotFile.Write(driver.SaveState(), file));

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(0, result.Value, 1e-6);
    }
}
