namespace Boxstep.Tests;

/// <summary>Checks of integer programs that share nothing with the solver.</summary>
internal static class MipChecks
{
    /// <summary>The status and the optimum, from trying all values of the integers, which must be bounded.</summary>
    public static (SolveStatus Status, double Objective) Enumerate(LinearProgram program)
    {
        var sign = program.Sense == Sense.Minimize ? 1 : -1;
        var best = program.IntegerCount == program.Variables.Count
            ? Solutions(program).Select(x => sign * Objective(program, x)).DefaultIfEmpty(double.PositiveInfinity).Min()
            : Search(program, [.. program.Variables.Where(program.IsInteger)], sign, double.PositiveInfinity);
        return (best switch
        {
            double.PositiveInfinity => SolveStatus.Infeasible,
            double.NegativeInfinity => SolveStatus.Unbounded,
            _ => SolveStatus.Optimal,
        }, sign * best);
    }

    /// <summary>All solutions of a program that has only bounded integers.</summary>
    public static List<double[]> Solutions(LinearProgram program)
    {
        Variable[] x = [.. program.Variables];
        var rows = program.Constraints.Select(row => (Lower: program.GetLower(row), Upper: program.GetUpper(row),
            Entries: Array.ConvertAll(x, variable => program.GetCoefficient(row, variable)))).ToArray();
        var (solutions, values) = (new List<double[]>(), new double[x.Length]);
        Visit(0);
        return solutions;

        void Visit(int j)
        {
            if (j < x.Length)
            {
                for (values[j] = Math.Ceiling(program.GetLower(x[j])); values[j] <= program.GetUpper(x[j]); values[j]++)
                    Visit(j + 1);
            }
            else if (Array.TrueForAll(rows, row => IsWithin(Dot(row.Entries, values), row.Lower, row.Upper)))
            {
                solutions.Add([.. values]);
            }
        }
    }

    /// <summary>Asserts that a result has the expected outcome, with a solution and a bound that bear it out.</summary>
    public static void AssertAgrees(
        LinearProgram program, MipResult result, (SolveStatus Status, double Objective) expected)
    {
        Assert.Equal(expected.Status, result.Status);
        Assert.Equal(expected.Status != SolveStatus.Infeasible, result.HasSolution);
        if (result.HasSolution)
            AssertSolution(program, result);
        if (expected.Status != SolveStatus.Optimal)
            return;
        var tolerance = Tolerance(program, expected.Objective);
        Assert.Equal(expected.Objective, result.Objective, 2.1 * tolerance);
        Assert.Equal(result.Objective, result.Bound, 1.01 * tolerance);
        AssertEncloses(program, result, expected.Objective);
    }

    /// <summary>Asserts that the optimum lies between a result's bound and its objective, if it has one.</summary>
    public static void AssertEncloses(LinearProgram program, MipResult result, double optimum)
    {
        var (sign, tolerance) = (program.Sense == Sense.Minimize ? 1 : -1, Tolerance(program, optimum));
        Assert.False(sign * (result.Bound - optimum) > tolerance / 100);
        Assert.False(result.HasSolution && sign * (optimum - result.Objective) > tolerance);
    }

    public static void AssertSolution(LinearProgram program, MipResult result)
    {
        foreach (var variable in program.Variables)
        {
            var value = result.Value(variable);
            Assert.InRange(value, program.GetLower(variable), program.GetUpper(variable));
            Assert.True(!program.IsInteger(variable) || value == Math.Round(value));
        }

        foreach (var row in program.Constraints)
        {
            var terms = program.GetRow(row).Select(term => term.Coefficient * result.Value(term.Variable)).ToList();
            var tolerance = 1e-7 + 1e-11 * terms.Sum(Math.Abs);
            Assert.InRange(terms.Sum(), program.GetLower(row) - tolerance, program.GetUpper(row) + tolerance);
            Assert.Equal(terms.Sum(), result.Activity(row), tolerance);
        }

        var objective = Objective(program, [.. program.Variables.Select(result.Value)]);
        Assert.Equal(objective, result.Objective, Tolerance(program, objective) / 100);
    }

    private static bool IsWithin(double value, double lower, double upper) => value >= lower && value <= upper;

    private static double Tolerance(LinearProgram program, double objective)
    {
        var costs = program.Variables.Sum(x => Math.Abs(program.GetCost(x)));
        return 1e-6 * Math.Max(Math.Abs(objective), costs is > 0 and < 1 ? costs : 1);
    }

    private static double Objective(LinearProgram program, double[] values) =>
        program.ObjectiveConstant + Dot([.. program.Variables.Select(program.GetCost)], values);

    private static double Dot(double[] left, double[] right)
    {
        var sum = 0.0;
        for (var j = 0; j < left.Length; j++)
            sum += left[j] * right[j];
        return sum;
    }

    /// <summary>Fixes the integers in turn, and solves what is left in exact arithmetic.</summary>
    private static double Search(LinearProgram program, ReadOnlySpan<Variable> integers, int sign, double best)
    {
        if (integers is not [var next, .. var rest])
        {
            var (status, objective) = ExactSimplex.Solve(program);
            return status == SolveStatus.Infeasible ? best
                : Math.Min(best, status == SolveStatus.Unbounded ? double.NegativeInfinity : sign * objective);
        }

        var (lower, upper) = (program.GetLower(next), program.GetUpper(next));
        for (var value = Math.Ceiling(lower); value <= upper; value++)
        {
            program.SetBounds(next, value, value);
            best = Search(program, rest, sign, best);
        }

        program.SetBounds(next, lower, upper);
        return best;
    }
}
