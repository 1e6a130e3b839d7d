namespace Boxstep.Tests;

/// <summary>Judges conflicts and repairs by a solver that shares nothing with the library.</summary>
internal static class ConflictProofs
{
    private const double Infinity = double.PositiveInfinity;

    public static void CheckIrreducible(
        LinearProgram program, ProgramConflict conflict, Func<LinearProgram, bool> isFeasible)
    {
        Assert.Equal((SolveStatus.Infeasible, true), (conflict.Status, conflict.IsIrreducible));
        Assert.False(isFeasible(WithOnly(program, conflict.Limits)), conflict.ToString());
        Assert.False(isFeasible(conflict.ToLinearProgram()));
        Assert.All(
            conflict.Limits, limit => Assert.True(isFeasible(WithOnly(program, conflict.Limits.Except([limit])))));
    }

    /// <summary>Whole numbers, so that no verdict hangs on a tolerance.</summary>
    public static LinearProgram SmallProgram(Random random, int mostRows = 7, int mostColumns = 6)
    {
        var program = new LinearProgram((Sense)random.Next(2));
        for (var j = random.Next(1, mostColumns + 1); j > 0; j--)
        {
            var (lower, upper) = Range(-2, 6);
            program.AddVariable(random.Next(-5, 6), lower, upper);
        }

        for (var i = random.Next(mostRows + 1); i > 0; i--)
        {
            var (lower, upper) = Range(-9, 9);
            var sum = program.Variables.Sum(x => random.Next(2) * random.Next(-4, 5) * x);
            program.AddConstraint(sum.Between(lower, upper));
        }

        if (random.Next(4) == 0 && program.Constraints.Count > 0)
            program.Remove(program.Constraints.First());
        return program;

        (double, double) Range(int least, int most)
        {
            var lower = random.Next(least, most);
            var width = random.Next(40) == 0 ? -1 : random.Next(5);
            return (random.Next(3) == 0 ? -Infinity : lower, random.Next(3) == 0 ? Infinity : lower + width);
        }
    }

    private static LinearProgram WithOnly(LinearProgram source, IEnumerable<ProgramLimit> limits)
    {
        var program = new LinearProgram();
        var twins = source.Variables.ToDictionary(x => x, _ => program.AddVariable(0, -Infinity));
        foreach (var limit in limits)
        {
            var isLower = limit.Kind == LimitKind.Lower;
            if (limit.Constraint is { } row)
            {
                var sum = source.GetRow(row).Sum(term => term.Coefficient * twins[term.Variable]);
                program.AddConstraint(isLower ? sum >= source.GetLower(row) : sum <= source.GetUpper(row));
            }
            else if (limit.Kind == LimitKind.Integrality)
            {
                Assert.True(source.IsInteger(limit.Variable.Value));
                program.SetInteger(twins[limit.Variable.Value], true);
            }
            else if (isLower)
            {
                program.SetLower(twins[limit.Variable.Value], source.GetLower(limit.Variable.Value));
            }
            else
            {
                program.SetUpper(twins[limit.Variable.Value], source.GetUpper(limit.Variable.Value));
            }
        }

        return program;
    }
}
