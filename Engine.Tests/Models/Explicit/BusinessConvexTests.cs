using static Boxstep.Tests.TraitNumbers;

namespace Boxstep.Tests;

public class BusinessConvexTests
{
    [SeededProperty(MaxTest = 1)]
    public void A_piecewise_linear_program_has_the_exact_optimum(Seed seed) => Try(seed, 350, Check);

    /// <summary>Purchases that cover needs. A need is a row, a constraint, or a term that prices a shortage.</summary>
    internal static bool Check(TraitNumbers numbers)
    {
        var count = numbers.Random.Next(1, 5);
        var (convex, linear) = (new ConvexProgram(count), new LinearProgram());
        decimal[] plan = [.. Enumerable.Range(0, count).Select(_ => numbers.Amount())];
        var (x, softNeeds) = (new Variable[count], 0.0);
        for (var j = 0; j < count; j++)
        {
            var isBarred = j > 0 && numbers.Has(Trait.BarredChoices) && numbers.OneIn(2);
            var (i, cost) = (j, isBarred ? numbers.Barred() : numbers.Cost());
            var spare = numbers.Has(Trait.BigM) ? numbers.BigM() : numbers.OneIn(2) ? 0 : numbers.Amount();
            var upper = Read(plan[j] + spare);
            (x[j], plan[j]) = (linear.AddVariable(cost, 0, upper), isBarred ? 0 : plan[j]);
            convex.SetBounds(j, 0, upper);
            convex.AddTerm((point, slope) => (slope[i] = cost) * point[i]);
        }
        for (var left = numbers.Random.Next(1, 4); left > 0; left--)
        {
            double[] yields = [.. plan.Select(_ => numbers.OneIn(4) ? 0 : numbers.Coefficient())];
            var covered = plan.Zip(yields, (amount, yield) => amount * Math.Round((decimal)yield, 2)).Sum();
            var isSoft = numbers.Has(Trait.Penalties) && !numbers.OneIn(3);
            var need = Read(covered + (isSoft ? 1 : -1) * numbers.Shortage(covered));
            var row = linear.AddConstraint(need, double.PositiveInfinity, x, yields);
            if (isSoft)
            {
                softNeeds += need;
                linear.AddVariable(numbers.Penalty, 0, double.PositiveInfinity, [row], [1]);
                convex.AddTerm((point, slope) => Shortfall(need, yields, 1, point, slope) > 0
                    ? Shortfall(need, yields, numbers.Penalty, point, slope)
                    : Shortfall(need, yields, 0, point, slope));
            }
            else if (numbers.OneIn(2))
            {
                convex.AddRow(need, double.PositiveInfinity, yields);
            }
            else
            {
                convex.AddConstraint((point, slope) => Shortfall(need, yields, 1, point, slope));
            }
        }

        // The penalty on a need's last digits can be more than the gap. Then its term cannot tell where the optimum is.
        var (result, exact) = (new ConvexSolver(convex).Solve(), ExactSimplex.Solve(linear));
        if (result.Status == SolveStatus.Stalled && 4e-15 * softNeeds * numbers.Penalty > 1e-6 * exact.Objective)
            return true;
        numbers.AssertSolved(exact, result, 100 * Read(plan.Sum()));
        Assert.All(x, (variable, j) => Assert.InRange(result.Point[j], 0, linear.GetUpper(variable)));
        return false;
    }

    private static double Shortfall(
        double need, double[] yields, double price, ReadOnlySpan<double> point, Span<double> slope)
    {
        for (var j = 0; j < yields.Length; j++)
            (slope[j], need) = (-price * yields[j], need - yields[j] * point[j]);
        return price * need;
    }
}
