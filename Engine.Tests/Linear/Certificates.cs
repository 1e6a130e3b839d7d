namespace Boxstep.Tests;

/// <summary>Checks that a result proves what it claims, from the program's public data alone.</summary>
internal static class Certificates
{
    /// <summary>Ten times the solver's default.</summary>
    private const double Tolerance = 1e-6;
    private const double RayTolerance = 3e-9;

    public static void Check(LinearProgram program, SimplexResult result, double tolerance = Tolerance)
    {
        switch (result.Status)
        {
            case SolveStatus.Optimal:
                CheckFeasible(program, result, tolerance);
                CheckDuals(program, result, tolerance);
                break;
            case SolveStatus.Infeasible:
                CheckFarkasRay(program, result);
                break;
            case SolveStatus.Unbounded:
                CheckFeasible(program, result, tolerance);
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

    public static void CheckFeasible(LinearProgram program, SimplexResult result, double tolerance = Tolerance)
    {
        var check = new Checker(tolerance);
        foreach (var x in program.Variables)
            check.Within(x, program.GetLower(x), result.Value(x), program.GetUpper(x), Math.Abs(result.Value(x)));
        foreach (var row in program.Constraints)
        {
            var (activity, size) = Sum(program.GetRow(row).Select(e => e.Coefficient * result.Value(e.Variable)));
            check.Within(row, program.GetLower(row), activity, program.GetUpper(row), size);
            check.Within(row, activity, result.Activity(row), activity, size);
        }

        var (cost, costSize) = Sum(program.Variables.Select(x => program.GetCost(x) * result.Value(x)));
        check.Within("the objective", cost, result.Objective - program.ObjectiveConstant, cost, costSize);
    }

    private static void CheckDuals(LinearProgram program, SimplexResult result, double tolerance)
    {
        var check = new Checker(tolerance);
        var sign = program.Sense == Sense.Minimize ? 1 : -1;
        foreach (var x in program.Variables)
        {
            var (price, size) = Sum(program.GetColumn(x).Select(e => e.Coefficient * result.Dual(e.Constraint)));
            (var reducedCost, size) = (program.GetCost(x) - price, size + Math.Abs(program.GetCost(x)));

            // The duals are not held to coefficients that are rounding residue.
            size += program.GetColumn(x).Where(e => Math.Abs(e.Coefficient) < 1e-12)
                .Sum(e => 1.1e10 * Math.Abs(e.Coefficient * result.Dual(e.Constraint)));
            check.Within($"the reduced cost of {x}", reducedCost, result.ReducedCost(x), reducedCost, size);
            var rate = sign * result.ReducedCost(x);
            check.Complementary(x, rate, program.GetLower(x), result.Value(x), program.GetUpper(x));
        }

        foreach (var row in program.Constraints)
        {
            var price = sign * result.Dual(row);
            check.Complementary(row, price, program.GetLower(row), result.Activity(row), program.GetUpper(row));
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
            if (double.IsFinite(bound) || Math.Abs(weight) > RayTolerance * (size + largest))
                terms.Add(-weight * bound);
        }

        var (margin, total) = Sum(terms);
        Assert.True(margin > 1e-14 * total, $"The Farkas ray leaves a margin of {margin} in terms of size {total}.");
    }

    private static void CheckUnboundedRay(LinearProgram program, SimplexResult result)
    {
        static bool IsInCone(double lower, double rate, double upper, double slack) =>
            Math.Abs(rate) <= slack || double.IsInfinity(rate > 0 ? upper : lower);

        var largest = program.Variables.Max(x => Math.Abs(result.UnboundedRay(x)));
        foreach (var x in program.Variables)
            Assert.True(IsInCone(program.GetLower(x), result.UnboundedRay(x), program.GetUpper(x), 0));
        foreach (var row in program.Constraints)
        {
            var (rate, size) = Sum(program.GetRow(row).Select(e => e.Coefficient * result.UnboundedRay(e.Variable)));
            var slack = RayTolerance * (size + largest);
            Assert.True(IsInCone(program.GetLower(row), rate, program.GetUpper(row), slack), $"The ray meets {row}.");
        }

        var (gain, total) = Sum(program.Variables.Select(x => program.GetCost(x) * result.UnboundedRay(x)));
        Assert.True((program.Sense == Sense.Minimize ? -gain : gain) > 1e-14 * total, $"The ray gains {gain}.");
    }

    private static (double Sum, double Size) Sum(IEnumerable<double> terms) =>
        terms.Aggregate((Sum: 0.0, Size: 0.0), (total, term) => (total.Sum + term, total.Size + Math.Abs(term)));

    private readonly struct Checker(double tolerance)
    {
        /// <summary>
        /// When minimising, a positive price needs the lower bound to bind, and a negative one the upper.
        /// </summary>
        public void Complementary(object what, double price, double lower, double value, double upper)
        {
            var bound = price > 0 ? lower : upper;
            if (Math.Abs(price) > tolerance)
                Within($"{what}, priced at {price},", bound, value, bound, Math.Abs(value));
        }

        public void Within(object what, double lower, double value, double upper, double size)
        {
            var slack = tolerance + 1e-10 * size;
            if (!(value >= lower - slack && value <= upper + slack))
                Assert.Fail($"{what} is {value}, outside [{lower}, {upper}].");
        }
    }
}
