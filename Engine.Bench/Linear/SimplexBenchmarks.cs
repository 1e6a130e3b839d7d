using BenchmarkDotNet.Attributes;

namespace Boxstep.Bench;

/// <summary>
/// A cold solve of a production plan, beside warm solves after each kind of edit. Each edit takes back the one before
/// it, and is aimed at a variable that the first optimum uses, so that it needs pivots.
/// </summary>
public class SimplexBenchmarks
{
    private const int Products = 40;
    private const int Periods = 25;
    private const int Machines = 10;

    private readonly LinearProgram program = new();
    private readonly SimplexSolver solver;
    private readonly SimplexResult result;
    private readonly Target[] targets;
    private int turn;
    private Variable addedColumn;
    private Constraint addedRow;

    public SimplexBenchmarks()
    {
        var batches = BuildPlan(new Random(1));
        solver = new SimplexSolver(program);
        result = solver.Solve();
        targets = [.. batches.Where(batch => result.Value(batch) > 1).Select(NewTarget)];
    }

    [Benchmark(Baseline = true)]
    public double Cold() => new SimplexSolver(program).Solve().Objective;

    [Benchmark]
    public double Unchanged() => solver.Solve(result).Objective;

    [Benchmark]
    public double BoundChange()
    {
        var (last, next) = Advance();
        program.SetUpper(last.Variable, double.PositiveInfinity);
        program.SetUpper(next.Variable, 0.9 * next.Value);
        return solver.Solve(result).Objective;
    }

    [Benchmark]
    public double CostChange()
    {
        var (last, next) = Advance();
        program.SetCost(last.Variable, last.Cost);
        program.SetCost(next.Variable, 1.02 * next.Cost);
        return solver.Solve(result).Objective;
    }

    [Benchmark]
    public double NewColumn()
    {
        var (_, next) = Advance();
        if (program.Contains(addedColumn))
            program.Remove(addedColumn);
        addedColumn = program.AddVariable(0.98 * next.Cost, 0, double.PositiveInfinity, next.Rows, next.Entries);
        return solver.Solve(result).Objective;
    }

    [Benchmark]
    public double NewRow()
    {
        var (last, next) = Advance();
        if (program.Contains(addedRow))
            program.Remove(addedRow);
        addedRow = program.AddConstraint(0, 0.9 * (last.Value + next.Value), [last.Variable, next.Variable], [1, 1]);
        return solver.Solve(result).Objective;
    }

    private (Target Last, Target Next) Advance() => (targets[turn], targets[turn = (turn + 1) % targets.Length]);

    private Target NewTarget(Variable batch)
    {
        var column = program.GetColumn(batch);
        return new Target(
            batch,
            program.GetCost(batch),
            result.Value(batch),
            [.. column.Select(entry => entry.Constraint)],
            [.. column.Select(entry => entry.Coefficient)]);
    }

    /// <summary>
    /// Each period's demand is made in one of three ways on shared machines, taken from stock, or bought.
    /// </summary>
    private List<Variable> BuildPlan(Random random)
    {
        var batches = new List<Variable>();
        var stock = new LinearExpression[Products];
        for (var period = 0; period < Periods; period++)
        {
            var machines = Enumerable.Range(0, Machines).Select(_ => program.AddConstraint(0, 12 * Products)).ToArray();
            for (var product = 0; product < Products; product++)
            {
                var (kept, bought) = (program.AddVariable(cost: 0.5), program.AddVariable(cost: 100));
                var demand = program.AddConstraint(stock[product] + bought - kept == random.Next(10, 60));
                stock[product] = kept;
                for (var way = 0; way < 3; way++)
                {
                    Constraint[] rows = [demand, .. random.GetItems(machines, 2)];
                    double[] entries = [1, 1 + random.NextDouble(), 1 + random.NextDouble()];
                    var cost = 10 + 5 * random.NextDouble();
                    batches.Add(program.AddVariable(cost, 0, double.PositiveInfinity, rows, entries));
                }
            }
        }

        return batches;
    }

    private sealed record Target(Variable Variable, double Cost, double Value, Constraint[] Rows, double[] Entries);
}
