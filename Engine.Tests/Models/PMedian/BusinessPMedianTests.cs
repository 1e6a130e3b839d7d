namespace Boxstep.Tests;

public class BusinessPMedianTests
{
    [SeededProperty(MaxTest = 1)]
    public void The_linear_program_has_the_exact_optimum(Seed seed) => TraitNumbers.Try(seed, 350, CheckLinear);

    [SeededProperty(MaxTest = 1)]
    public void Whole_sites_are_the_best_of_all_choices(Seed seed) => TraitNumbers.Try(seed, 350, CheckWhole);

    internal static bool CheckLinear(TraitNumbers numbers)
    {
        var problem = Draw(numbers, most: 6);
        var optimum = ExactSimplex.Solve(problem.ToLinearProgram()).Objective;
        return Check(numbers, problem, optimum, new PMedianSolver(problem).Solve());
    }

    internal static bool CheckWhole(TraitNumbers numbers)
    {
        var problem = Draw(numbers, most: 11);
        var optimum = Enumerable.Range(0, 1 << problem.SiteCount)
            .Where(choice => int.PopCount(choice) == problem.MedianCount)
            .Min(choice => Enumerable.Range(0, problem.CustomerCount)
                .Sum(i => problem.GetCosts(i).ToArray().Where((_, j) => (choice >> j & 1) == 1).Min()));
        var result = new PMedianSolver(problem).SolveInteger();
        Assert.All(result.Openings, opening => Assert.True(opening is 0 or 1));
        return Check(numbers, problem, optimum, result);
    }

    private static bool Check(TraitNumbers numbers, PMedianProblem problem, double optimum, PMedianResult result)
    {
        numbers.AssertSolved((SolveStatus.Optimal, optimum), result, volume: 0);
        Assert.Equal(problem.MedianCount, result.Openings.Sum(), 1e-6);
        Assert.All(result.Assignments, part => Assert.InRange(part.Share, 0, result.Openings[part.Site] + 1e-7));
        var cost = result.Assignments.Sum(part => part.Share * problem.GetCosts(part.Customer)[part.Site]);
        Assert.Equal(cost, result.Objective, 1e-12 * cost);
        return result.Statistics.SolvedWhole;
    }

    /// <summary>So many pairs may be barred that every choice of sites needs one.</summary>
    private static PMedianProblem Draw(TraitNumbers numbers, int most)
    {
        var (customers, sites) = (numbers.Random.Next(2, most + 1), numbers.Random.Next(2, most));
        var (rarity, barred) = (numbers.Random.Next(2, 5), numbers.Barred());
        double[] costs = [.. Enumerable.Range(0, customers * sites).Select(_ =>
            numbers.Has(Trait.BarredChoices) && numbers.OneIn(rarity) ? barred
            : numbers.Has(Trait.Penalties) && numbers.OneIn(rarity) ? numbers.Penalty
            : numbers.Has(Trait.BigM) && numbers.OneIn(rarity) ? numbers.Cost() * (double)numbers.BigM()
            : numbers.Cost())];
        return new PMedianProblem(customers, sites, costs, numbers.Random.Next(1, (sites + 3) / 2));
    }
}
