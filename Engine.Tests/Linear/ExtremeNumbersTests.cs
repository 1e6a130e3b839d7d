namespace Boxstep.Tests;

public class ExtremeNumbersTests
{
    /// <summary>The most that the default tolerances are ever loosened to.</summary>
    private const double Loosest = 1.001e-5;

    [SeededProperty(MaxTest = 1000)]
    public void Whatever_the_numbers_a_status_is_proved_or_stalled(Seed seed)
    {
        var random = seed.NewRandom();
        var program = Spoilt(random, largestPower: random.GetItems([6, 10, 10, 30, 140], 1)[0]);
        var options = new SimplexOptions { Method = (SimplexMethod)random.Next(3), Presolve = random.Next(2) == 0 };
        var solver = new SimplexSolver(program, options);
        for (var round = 0; round < 2; round++)
        {
            var result = solver.Solve();
            if (result.Status != SolveStatus.Stalled)
                Certificates.Check(program, result, Loosest);
            RandomPrograms.Edit(random, program, solver);
        }
    }

    /// <summary>
    /// Here the factors are renewed during the refinement, which puts rough values in place of precise.
    /// </summary>
    [Fact]
    public void The_values_returned_are_those_that_passed_the_check() =>
        Whatever_the_numbers_a_status_is_proved_or_stalled(new Seed(663394806));

    [Fact]
    public void Numbers_from_1e_minus_10_to_1e10_rarely_stall()
    {
        var random = new Random(1);
        var statuses = Enumerable.Range(0, 1000).Select(_ => new SimplexSolver(Spoilt(random, 10)).Solve().Status);
        Assert.InRange(statuses.Count(status => status == SolveStatus.Stalled), 0, 5);
    }

    /// <summary>A program with extreme units, entries, costs or bounds.</summary>
    private static LinearProgram Spoilt(Random random, int largestPower)
    {
        double Factor() => random.Next(4) > 0 ? 1 : Math.Pow(10, random.Next(-largestPower, largestPower + 1));
        var (program, kind) = (RandomPrograms.WellScaled(random), random.Next(4));
        if (kind == 0)
            program = RandomPrograms.Rescaled(random, program, largestPower);
        foreach (var x in program.Variables)
        {
            foreach (var (row, entry) in kind == 1 ? program.GetColumn(x) : [])
                program.SetCoefficient(row, x, entry * Factor());
            program.SetCost(x, program.GetCost(x) * (kind == 2 ? Factor() : 1));
            var far = kind == 3 ? Math.Pow(10, random.Next(6, 13)) : double.PositiveInfinity;
            var (lower, upper) = (AsLower(program.GetLower(x)), AsUpper(program.GetUpper(x)));
            program.SetBounds(x, Math.Max(lower, -far), Math.Min(upper, far));
        }

        foreach (var row in program.Constraints)
            program.SetBounds(row, AsLower(program.GetLower(row)), AsUpper(program.GetUpper(row)));
        return program;
    }

    private static double AsLower(double bound) => -AsUpper(-bound);

    private static double AsUpper(double bound) => bound >= 1e20 ? double.PositiveInfinity : bound;
}
