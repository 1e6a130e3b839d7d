namespace Boxstep.Sample;

/// <summary>Another demand for a product in a week, which counts from 1.</summary>
public sealed record WhatIf(string Sku, int Week, double Demand);

/// <summary>A plan in which shifts may be fractions, with each week's idle hours and the worth of one more.</summary>
public sealed record Plan(
    double Cost, double StorageCost, double[] IdleHours, double[] HourPrices, SimplexStatistics Work);

/// <summary>Why there is no plan, and the fewest more hours with which there is one.</summary>
public sealed record NoPlan(ProgramConflict Conflict, ProgramRepair Repair);

/// <summary>Answers any number of requests at once. None edits the model: each what-if has a clone.</summary>
public sealed class Planner
{
    private readonly ProductionModel model;
    private readonly SimplexState optimum;

    /// <summary>
    /// Solves from the basis of the last run, if a file has it, although products may have come and gone.
    /// </summary>
    public Planner(Factory factory, string? stateFile)
    {
        model = new ProductionModel(factory);
        var solver = new SimplexSolver(model.Program);
        if (File.Exists(stateFile))
        {
            using var saved = File.OpenRead(stateFile);
            solver.RestoreState(SnapshotFile.ReadSimplexState(saved));
        }

        (Result, optimum) = (solver.Solve(), solver.SaveState());
        if (stateFile is not null)
            SnapshotFile.Replace(stateFile, file => SnapshotFile.Write(optimum, file));
    }

    public SimplexResult Result { get; }

    public async Task<IResult> TryAsync(WhatIf change, CancellationToken token)
    {
        if (!model.Demands.TryGetValue((change.Sku, change.Week), out var demand))
            return Results.BadRequest("There is no such product or week.");
        if (change.Demand is not (>= 0 and < 1e12))
            return Results.BadRequest("The demand is out of range.");
        var program = model.Program.Clone();
        program.SetBounds(demand, change.Demand, change.Demand);
        var solver = new SimplexSolver(program);
        solver.RestoreState(optimum);

        var result = await solver.SolveAsync(token);
        return result.Status switch
        {
            SolveStatus.Optimal => Results.Ok(new Plan(
                result.Objective, result.Value(model.StorageCost), [.. model.Hours.Select(result.Slack)],
                [.. model.Hours.Select(hours => -result.Dual(hours))], result.Statistics)),
            SolveStatus.Infeasible => Results.UnprocessableEntity(
                new NoPlan(solver.FindConflict(token), solver.FindRepair(OnlyHours, token))),
            _ => Results.Problem(result.ToString()),
        };
    }

    /// <summary>The extra shifts of each week as whole numbers, at a cost within 0.1% of the least.</summary>
    public async Task<IResult> WholeShiftsAsync(CancellationToken token)
    {
        var options = new MipOptions { Gap = 1e-3, TimeLimit = TimeSpan.FromMinutes(1), Threads = 1 };
        var best = await new MipSolver(model.Program, options).SolveAsync(token);
        return best.HasSolution
            ? Results.Ok(new { best.Status, Cost = best.Objective, Shifts = model.Shifts.Select(best.Value) })
            : Results.Problem(best.ToString());
    }

    private double OnlyHours(ProgramLimit limit) =>
        limit.Constraint is { } row && model.Hours.Contains(row) ? 1 : double.PositiveInfinity;
}
