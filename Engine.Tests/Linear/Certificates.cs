namespace Boxstep.Tests;

/// <summary>Checks that a result proves what it claims, from the program's public data alone.</summary>
internal static class Certificates
{
    private const double Tolerance = 1e-6;

    public static void Check(LinearProgram program, SimplexResult result)
    {
        switch (result.Status)
        {
            case SolveStatus.Optimal:
                CheckFeasible(program, result);
                CheckDuals(program, result);
                break;
            case SolveStatus.Infeasible:
                CheckFarkasRay(program, result);
                break;
            case SolveStatus.Unbounded:
                CheckFeasible(program, result);
                CheckUnboundedRay(program, result);
                break;
            default:
                Assert.Fail($"The solve ended as {result.Status}.");
                break;
        }
    }

    public static void CheckSameOutcome(SimplexResult expected, SimplexResult actual)
    {
        Assert.Equal(expected.Status, actual.Status);
        if (expected.Status == SolveStatus.Optimal)
            Assert.Equal(expected.Objective, actual.Objective, Tolerance * (1 + Math.Abs(expected.Objective)));
    }

    public static void CheckFeasible(LinearProgram program, SimplexResult result)
    {
        foreach (var x in program.Variables)
            Within(x, program.GetLower(x), result.Value(x), program.GetUpper(x), Math.Abs(result.Value(x)));
        foreach (var row in program.Constraints)
        {
            var (activity, size) = Sum(program.GetRow(row).Select(e => e.Coefficient * result.Value(e.Variable)));
            Within(row, program.GetLower(row), activity, program.GetUpper(row), size);
            Within(row, activity, result.Activity(row), activity, size);
        }

        var (cost, costSize) = Sum(program.Variables.Select(x => program.GetCost(x) * result.Value(x)));
        Within("the objective", cost, result.Objective - program.ObjectiveConstant, cost, costSize);
    }

    private static void CheckDuals(LinearProgram program, SimplexResult result)
    {
        var sign = program.Sense == Sense.Minimize ? 1 : -1;
        foreach (var x in program.Variables)
        {
            var (price, size) = Sum(program.GetColumn(x).Select(e => e.Coefficient * result.Dual(e.Constraint)));
            var reducedCost = program.GetCost(x) - price;
            Within($"the reduced cost of {x}", reducedCost, result.ReducedCost(x), reducedCost, size);
            Complementary(x, sign * result.ReducedCost(x), program.GetLower(x), result.Value(x), program.GetUpper(x));
        }

        foreach (var row in program.Constraints)
        {
            var price = sign * result.Dual(row);
            Complementary(row, price, program.GetLower(row), result.Activity(row), program.GetUpper(row));
        }
    }

    private static void CheckFarkasRay(LinearProgram program, SimplexResult result)
    {
        if (program.Variables.Any(x => program.GetLower(x) > program.GetUpper(x))
            || program.Constraints.Any(row => program.GetLower(row) > program.GetUpper(row)))
        {
            return;
        }

        var terms = new List<double>();
        foreach (var row in program.Constraints.Where(row => result.FarkasRay(row) != 0))
        {
            var weight = result.FarkasRay(row);
            terms.Add(weight * (weight > 0 ? program.GetLower(row) : program.GetUpper(row)));
        }

        var largest = program.Constraints.Max(row => Math.Abs(result.FarkasRay(row)));
        foreach (var x in program.Variables)
        {
            var (weight, size) = Sum(program.GetColumn(x).Select(e => e.Coefficient * result.FarkasRay(e.Constraint)));
            var bound = weight > 0 ? program.GetUpper(x) : program.GetLower(x);
            if (double.IsFinite(bound) || Math.Abs(weight) > 1e-9 * (size + largest))
                terms.Add(-weight * bound);
        }

        var (margin, total) = Sum(terms);
        Assert.True(margin > 1e-14 * total, $"The Farkas ray leaves a margin of {margin} in terms of size {total}.");
    }

    private static void CheckUnboundedRay(LinearProgram program, SimplexResult result)
    {
        static double Cone(double bound) => double.IsFinite(bound) ? 0 : bound;
        foreach (var x in program.Variables)
            Within($"the ray at {x}", Cone(program.GetLower(x)), result.UnboundedRay(x), Cone(program.GetUpper(x)), 0);
        foreach (var row in program.Constraints)
        {
            var (rate, size) = Sum(program.GetRow(row).Select(e => e.Coefficient * result.UnboundedRay(e.Variable)));
            Within($"the ray in {row}", Cone(program.GetLower(row)), rate, Cone(program.GetUpper(row)), size);
        }

        var (gain, total) = Sum(program.Variables.Select(x => program.GetCost(x) * result.UnboundedRay(x)));
        Assert.True((program.Sense == Sense.Minimize ? -gain : gain) > 1e-12 * total, $"The ray gains {gain}.");
    }

    /// <summary>
    /// When minimising, a positive price needs the lower bound to bind, and a negative one the upper.
    /// </summary>
    private static void Complementary(object what, double price, double lower, double value, double upper)
    {
        var bound = price > 0 ? lower : upper;
        if (Math.Abs(price) > Tolerance)
            Within($"{what}, priced at {price},", bound, value, bound, Math.Abs(value));
    }

    private static void Within(object what, double lower, double value, double upper, double size)
    {
        var slack = Tolerance + 1e-10 * size;
        if (!(value >= lower - slack && value <= upper + slack))
            Assert.Fail($"{what} is {value}, outside [{lower}, {upper}].");
    }

    private static (double Sum, double Size) Sum(IEnumerable<double> terms) =>
        terms.Aggregate((Sum: 0.0, Size: 0.0), (total, term) => (total.Sum + term, total.Size + Math.Abs(term)));
}
