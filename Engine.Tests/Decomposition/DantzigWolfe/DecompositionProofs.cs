namespace Boxstep.Tests;

/// <summary>Checks a decomposed solve on the whole program's public data, with no notion of blocks.</summary>
internal static class DecompositionProofs
{
    private const double Tolerance = 1e-6;

    public static void Check(LinearProgram program, DantzigWolfeResult result)
    {
        var sign = program.Sense == Sense.Minimize ? 1 : -1;
        Assert.Contains(result.Status, new[] { SolveStatus.Optimal, SolveStatus.Infeasible, SolveStatus.Unbounded });
        Assert.Equal(result.Status != SolveStatus.Infeasible, result.HasSolution);
        if (result.HasSolution)
            CheckSolution(program, result);

        if (result.Status == SolveStatus.Optimal)
        {
            var proved = program.ObjectiveConstant
                + sign * LeastLagrangian(program, sign, row => sign * result.Dual(row), result);
            AssertClose(result.Objective, proved, 2 * Tolerance);
            AssertClose(result.Objective, result.Bound, 1.01 * Tolerance);
            foreach (var x in program.Variables)
                AssertClose(Priced(program, x, 1, result.Dual).Sum(), result.ReducedCost(x), Tolerance);
        }
        else if (result.Status == SolveStatus.Unbounded)
        {
            CheckWithin(program, result.UnboundedRay, bound => double.IsFinite(bound) ? 0 : bound);
            Assert.True(sign * Cost(program, result.UnboundedRay) < -1e-9);
        }
        else if (program.Variables.All(x => program.GetLower(x) <= program.GetUpper(x)) &&
            program.Constraints.All(row => program.GetLower(row) <= program.GetUpper(row)))
        {
            Assert.InRange(LeastLagrangian(program, 0, result.FarkasRay, null), 1e-9, double.MaxValue);
        }
    }

    public static void CheckSolution(LinearProgram program, DantzigWolfeResult result)
    {
        CheckWithin(program, result.Value, bound => bound);
        AssertClose(program.ObjectiveConstant + Cost(program, result.Value), result.Objective, 1e-9);
        foreach (var row in program.Constraints)
            AssertClose(Terms(program, row, result.Value).Sum(), result.Activity(row), 1e-9);
    }

    /// <summary>Compares with a simplex on the whole program.</summary>
    public static void CheckAgainstWhole(LinearProgram program, DantzigWolfeResult result)
    {
        var whole = new SimplexSolver(program).Solve();
        Assert.Equal(whole.Status, result.Status);
        if (whole.Status == SolveStatus.Optimal)
            AssertClose(whole.Objective, result.Objective, 2 * Tolerance);
        Check(program, result);
    }

    public static void AssertClose(double expected, double actual, double tolerance) =>
        Assert.Equal(expected, actual, tolerance * Math.Max(1, Math.Abs(expected)));

    /// <summary>
    /// The least of weight × c·x + y·(activity - A x) over the bounds on x and on the activities. A factor that is zero
    /// but for rounding may point to a missing bound, and then takes the solution's value.
    /// </summary>
    private static double LeastLagrangian(
        LinearProgram program, double weight, Func<Constraint, double> y, DantzigWolfeResult solution)
    {
        return program.Constraints.Sum(row =>
            Least([y(row)], program.GetLower(row), program.GetUpper(row), solution?.Activity(row)))
            + program.Variables.Sum(x =>
                Least(Priced(program, x, weight, y), program.GetLower(x), program.GetUpper(x), solution?.Value(x)));

        static double Least(double[] terms, double lower, double upper, double? value)
        {
            var end = terms.Sum() > 0 ? lower : upper;
            var isRounding = double.IsInfinity(end) && Math.Abs(terms.Sum()) <= Tolerance * (1 + terms.Sum(Math.Abs));
            return terms.Sum() * (isRounding ? value ?? 0 : end);
        }
    }

    private static void CheckWithin(LinearProgram program, Func<Variable, double> value, Func<double, double> limit)
    {
        foreach (var x in program.Variables)
            Within([value(x)], program.GetLower(x), program.GetUpper(x));
        foreach (var row in program.Constraints)
            Within(Terms(program, row, value), program.GetLower(row), program.GetUpper(row));

        void Within(double[] terms, double lower, double upper)
        {
            var slack = 1e-7 * (1 + terms.Sum(Math.Abs));
            Assert.InRange(terms.Sum(), limit(lower) - slack, limit(upper) + slack);
        }
    }

    private static double[] Priced(LinearProgram program, Variable x, double weight, Func<Constraint, double> y) =>
        [weight * program.GetCost(x), .. program.GetColumn(x).Select(e => -e.Coefficient * y(e.Constraint))];

    private static double[] Terms(LinearProgram program, Constraint row, Func<Variable, double> value) =>
        [.. program.GetRow(row).Select(entry => entry.Coefficient * value(entry.Variable))];

    private static double Cost(LinearProgram program, Func<Variable, double> value) =>
        program.Variables.Sum(x => program.GetCost(x) * value(x));
}
