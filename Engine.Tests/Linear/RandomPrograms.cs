namespace Boxstep.Tests;

/// <summary>
/// Random linear programs, and edits to them. Small whole numbers make ties, parallel lines and dependent rows common.
/// </summary>
internal static class RandomPrograms
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>A program that may be empty, degenerate, badly scaled, infeasible or unbounded.</summary>
    public static LinearProgram Any(Random random)
    {
        var program = WellScaled(random);
        return random.Next(4) == 0 ? Rescaled(random, program, largestPower: 2) : program;
    }

    /// <summary>The same, with all its numbers near 1.</summary>
    public static LinearProgram WellScaled(Random random)
    {
        var size = random.Next(10) switch { 0 => 2, < 6 => 8, < 9 => 25, _ => 70 };
        return Build(random, random.Next(size), random.Next(size * 3 / 2), random.Next(4) > 0, random.Next(4) > 0);
    }

    /// <summary>A program with an optimum.</summary>
    public static LinearProgram Solvable(Random random, int rows, int columns) =>
        Build(random, rows, columns, feasible: true, bounded: true);

    /// <summary>The same program in other units, which are powers of ten.</summary>
    public static LinearProgram Rescaled(Random random, LinearProgram program, int largestPower)
    {
        double Factor() => Math.Pow(10, random.Next(-largestPower, largestPower + 1));
        var copy = new LinearProgram(program.Sense) { ObjectiveConstant = program.ObjectiveConstant };
        var units = program.Variables.ToDictionary(x => x, _ => Factor());
        var twins = program.Variables.ToDictionary(x => x, x => copy.AddVariable(
            program.GetCost(x) * units[x], program.GetLower(x) / units[x], program.GetUpper(x) / units[x]));
        foreach (var row in program.Constraints)
        {
            var (factor, entries) = (Factor(), program.GetRow(row));
            copy.AddConstraint(
                program.GetLower(row) * factor,
                program.GetUpper(row) * factor,
                [.. entries.Select(e => twins[e.Variable])],
                [.. entries.Select(e => e.Coefficient * factor * units[e.Variable])]);
        }

        return copy;
    }

    /// <summary>Makes one edit of any kind, to the program or to the solver's basis.</summary>
    public static void Edit(Random random, LinearProgram program, SimplexSolver solver)
    {
        var (variables, rows) = (program.Variables.ToArray(), program.Constraints.ToArray());
        var x = variables.Length > 0 ? variables[random.Next(variables.Length)] : program.AddVariable();
        var row = rows.Length > 0 ? rows[random.Next(rows.Length)] : program.AddConstraint(-1, 1);
        var (lower, upper) = BoundsAround(random, random.Next(-2, 3));
        var someRows = rows.Where(_ => random.Next(rows.Length) < 3).ToArray();
        var someVariables = variables.Where(_ => random.Next(variables.Length) < 3).ToArray();
        Action[] edits =
        [
            () => program.SetCost(x, random.Next(-5, 6)),
            () => program.SetBounds(x, lower, upper),
            () => program.SetBounds(row, lower - 3, upper + 3),
            () => program.SetCoefficient(row, x, random.Next(-2, 3)),
            () => program.AddVariable(Entry(random), lower, upper, someRows, [.. someRows.Select(_ => Entry(random))]),
            () => program.AddConstraint(lower, upper, someVariables, [.. someVariables.Select(_ => Entry(random))]),
            () => program.Remove(x),
            () => program.Remove(row),
            () => solver.SetBasisStatus(x, (BasisStatus)random.Next(4)),
            () => solver.SetBasisStatus(row, (BasisStatus)random.Next(4)),
            () => program.Sense = random.Next(8) > 0 ? program.Sense : (Sense)random.Next(2),
        ];
        edits[random.Next(edits.Length)]();
    }

    /// <summary>Feasibility comes from a planted point, and boundedness from planted dual values.</summary>
    private static LinearProgram Build(Random random, int rowCount, int columnCount, bool feasible, bool bounded)
    {
        var program = new LinearProgram((Sense)random.Next(2)) { ObjectiveConstant = random.Next(-3, 4) };
        var matrix = Matrix(random, rowCount, columnCount);
        var point = Enumerable.Range(0, columnCount).Select(_ => random.Next(2) * random.Next(-3, 6)).ToArray();
        var rows = new Constraint[rowCount];
        var duals = new double[rowCount];
        for (var i = 0; i < rowCount; i++)
        {
            var activity = Enumerable.Range(0, columnCount).Sum(j => matrix[j][i] * point[j]);
            var (lower, upper) = BoundsAround(random, activity + (feasible ? 0 : random.Next(-4, 5)));
            rows[i] = program.AddConstraint(lower, upper);
            duals[i] = Price(random, lower, upper);
        }

        for (var j = 0; j < columnCount; j++)
        {
            var (lower, upper) = BoundsAround(random, point[j]);
            var cost = bounded
                ? Price(random, lower, upper) + matrix[j].Zip(duals, (a, y) => a * y).Sum()
                : Entry(random);
            program.AddVariable(program.Sense == Sense.Minimize ? cost : -cost, lower, upper, rows, matrix[j]);
        }

        return program;
    }

    private static double[][] Matrix(Random random, int rowCount, int columnCount)
    {
        var (perColumn, whole) = (1 + random.NextDouble() * random.Next(1, 8), random.Next(3) > 0);
        var columns = new double[columnCount][];
        for (var j = 0; j < columnCount; j++)
        {
            var multiple = Entry(random);
            columns[j] = j > 0 && random.Next(10) == 0
                ? [.. columns[random.Next(j)].Select(entry => entry * multiple)]
                : [.. Enumerable.Range(0, rowCount).Select(_ => random.NextDouble() * rowCount > perColumn ? 0
                    : Entry(random) * (whole ? 1 : random.Next(1, 64) / 16.0))];
        }

        for (var i = 1; i < rowCount; i++)
        {
            var (first, second, weight) = (random.Next(i), random.Next(i), random.Next(2));
            if (random.Next(10) == 0)
                Array.ForEach(columns, column => column[i] = weight * column[first] - 2 * column[second]);
        }

        return columns;
    }

    private static double Entry(Random random) => (2 * random.Next(2) - 1) * (1 + random.Next(2) * random.Next(4));

    private static double Price(Random random, double lower, double upper) =>
        random.Next(2) * random.Next(double.IsFinite(upper) ? -3 : 0, double.IsFinite(lower) ? 4 : 1);

    private static (double Lower, double Upper) BoundsAround(Random random, double value)
    {
        var (below, above) = (value - random.Next(2) * random.Next(4), value + random.Next(2) * random.Next(4));
        return random.Next(10) switch
        {
            0 => (-Infinity, Infinity),
            1 or 2 => (value, value),
            3 or 4 => (-Infinity, above),
            5 or 6 => (below, above + 1),
            _ => (below, Infinity),
        };
    }
}
