namespace Boxstep.Tests;

/// <summary>Linear programs with a choice of coupling rows.</summary>
internal static class BlockPrograms
{
    /// <summary>
    /// Any program, with anything from none to all of its rows coupling. Blocks with rays, loose variables, ranged
    /// rows and infeasible or unbounded wholes are all common.
    /// </summary>
    public static (LinearProgram Program, Constraint[] Coupling) Any(Random random)
    {
        var program = RandomPrograms.Any(random);
        var share = random.Next(-1, 12) / 10.0;
        return (program, [.. program.Constraints.Where(_ => random.NextDouble() < share)]);
    }

    /// <summary>
    /// Plants with capacities of their own, which compete for shared resources.
    /// </summary>
    public static (LinearProgram Program, Constraint[] Coupling) Plants(Random random, int plants, int resources)
    {
        var program = new LinearProgram(Sense.Maximize);
        Constraint[] Limits(int count, Func<double> limit) =>
            [.. Enumerable.Range(0, count).Select(_ => program.AddConstraint(double.NegativeInfinity, limit()))];
        var shared = Limits(resources, () => 100.0 * plants / resources);
        for (var plant = 0; plant < plants; plant++)
        {
            var own = Limits(4, () => random.Next(50, 150));
            for (var product = 0; product < 10; product++)
            {
                Constraint[] rows = [own[product % 3], own[3], .. random.GetItems(shared, 2)];
                program.AddVariable(
                    random.Next(10, 100), 0, double.PositiveInfinity, rows, [.. rows.Select(_ => random.Next(1, 20))]);
            }
        }
        return (program, shared);
    }
}
