using static Boxstep.Tests.TraitNumbers;

namespace Boxstep.Tests;

public class BusinessKnapsackTests
{
    [SeededProperty(MaxTest = 1)]
    public void The_profit_is_the_exact_one(Seed seed) => Try(seed, 700, Check);

    internal static bool Check(TraitNumbers numbers)
    {
        // The budget is often just what some of the items weigh. Items of negative weight buy more of it.
        var (items, budget) = (new List<(double Profit, double Weight, double Lower, double Upper)>(), 0m);
        for (var left = numbers.Random.Next(1, 8); left > 0; left--)
        {
            var (weight, amount, isForced) = (numbers.Coefficient(), numbers.Amount(), numbers.OneIn(2));
            var upper = numbers.Has(Trait.BigM) && numbers.OneIn(3) ? amount + numbers.BigM() : amount;
            items.Add((numbers.Cost(), weight, isForced ? Read(amount) : 0, Read(upper)));
            budget += isForced || numbers.OneIn(2) ? Math.Round((decimal)weight, 2) * amount : 0;
        }
        if (numbers.Has(Trait.BigM))
        {
            var (cost, room) = (numbers.Cost(), numbers.Random.Next(1, 500) / 100.0);
            items.Add((-cost, -room, 0, Read(numbers.BigM() * numbers.BigM())));
        }
        if (numbers.Has(Trait.Penalties))
        {
            items.Add((-numbers.Penalty, -1, 0, numbers.OneIn(2) ? double.PositiveInfinity : 1e9));
            budget -= numbers.Shortage(budget);
        }
        if (numbers.Has(Trait.BarredChoices))
            items.Add((-numbers.Barred(), -1, 0, numbers.OneIn(2) ? double.PositiveInfinity : Read(numbers.Amount())));

        // Residue may overdraw an exact budget, which only the exact solver would hold against it.
        budget += numbers.Has(Trait.Residue) ? 0.01m : 0;
        var program = new LinearProgram { Sense = Sense.Maximize };
        var row = program.AddConstraint(double.NegativeInfinity, Read(budget));
        foreach (var (profit, weight, lower, upper) in items)
            program.AddVariable(profit, lower, upper, [row], [weight]);
        var (status, optimum) = ExactSimplex.Solve(program);

        var amounts = new double[items.Count];
        var result = new ContinuousKnapsack().Solve(
            [.. items.Select(item => item.Profit)], [.. items.Select(item => item.Weight)],
            [.. items.Select(item => item.Lower)], [.. items.Select(item => item.Upper)], Read(budget), amounts);
        Assert.Equal(status, result.Status);
        if (status != SolveStatus.Optimal)
            return false;
        double[] weights = [.. items.Zip(amounts, (item, amount) => item.Weight * amount)];
        Assert.All(items, (item, i) => Assert.InRange(amounts[i], item.Lower, item.Upper));
        Assert.True(weights.Sum() <= Read(budget) + 1e-9 * weights.Sum(Math.Abs));

        // The budget may be overdrawn by rounding error, which buys up to a hundred times as much of an item.
        numbers.AssertNear(optimum, result.Objective, 2e-9, 1000 * weights.Sum(Math.Abs));
        return false;
    }
}
