namespace Boxstep.Tests;

public class ElasticProgramTests
{
    private const double Infinity = double.PositiveInfinity;

    [SeededProperty(MaxTest = 500)]
    public void A_repair_is_the_cheapest_moves_nothing_that_must_stay_and_makes_the_program_feasible(Seed seed)
    {
        var random = seed.NewRandom();
        var program = ConflictProofs.SmallProgram(random, mostRows: 5, mostColumns: 4);
        var weights = new Dictionary<(string, LimitKind), double>();
        var solver = new SimplexSolver(program);
        if (random.Next(2) == 0)
            solver.Solve();
        var repair = solver.FindRepair(limit => Weight(limit.Name, limit.Kind));

        var elastic = new LinearProgram();
        var twins = program.Variables.ToDictionary(x => x, _ => elastic.AddVariable(0, -Infinity));
        foreach (var x in program.Variables)
            Demand($"{x}", twins[x], program.GetLower(x), program.GetUpper(x));
        foreach (var row in program.Constraints)
        {
            var sum = program.GetRow(row).Sum(term => term.Coefficient * twins[term.Variable]);
            Demand($"{row}", sum, program.GetLower(row), program.GetUpper(row));
        }

        var (status, cost) = ExactSimplex.Solve(elastic);
        Assert.Equal(status, repair.Status);
        if (status != SolveStatus.Optimal)
            return;
        Assert.Equal(cost, repair.Cost, 1e-6 * Math.Max(1, cost));
        Assert.Equal(
            repair.Cost, repair.Moves.Sum(move => move.Distance * Weight(move.Limit.Name, move.Limit.Kind)), 1e-9);
        repair.ApplyTo(program);
        Certificates.CheckFeasible(program, solver.Solve());

        double Weight(string name, LimitKind kind) => weights.TryGetValue((name, kind), out var weight)
            ? weight
            : weights[(name, kind)] = random.Next(3) == 0 ? Infinity : random.Next(1, 9);

        void Demand(string name, LinearExpression sum, double lower, double upper)
        {
            elastic.AddConstraint(sum + Violation(Weight(name, LimitKind.Lower)) >= lower);
            elastic.AddConstraint(sum - Violation(Weight(name, LimitKind.Upper)) <= upper);
        }

        LinearExpression Violation(double weight) =>
            weight == Infinity ? default(LinearExpression) : elastic.AddVariable(weight);
    }

    [Fact]
    public void By_default_a_variable_keeps_its_sign()
    {
        var program = new LinearProgram();
        var x = program.AddVariable(name: "x");
        program.AddConstraint(10 * x <= -5, "cap");
        var solver = new SimplexSolver(program);
        Assert.Equal("cap <= -5 becomes 0", Assert.Single(solver.FindRepair().Moves).ToString());
        Assert.Equal("x >= 0 becomes -0.5", Assert.Single(solver.FindRepair(_ => 1).Moves).ToString());
        Assert.Contains("cap <= -5", Assert.ThrowsAny<ArgumentException>(() => solver.FindRepair(_ => 0)).Message);
        Assert.Throws<ArgumentException>(() => solver.FindRepair().ApplyTo(new LinearProgram()));
        Assert.Throws<InvalidOperationException>(() => solver.FindRepair(_ => Infinity).Moves);
    }
}
