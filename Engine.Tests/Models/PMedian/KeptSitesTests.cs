namespace Boxstep.Tests;

public class KeptSitesTests
{
    [SeededProperty(MaxTest = 300)]
    public void Both_solves_equal_plain_methods_with_those_sites_open(Seed seed)
    {
        var random = seed.NewRandom();
        var (customers, sites, barred) = (random.Next(1, 10), random.Next(1, 9), random.Next(3) == 0 ? 1e9 : 50);
        double[] costs =
            [.. new int[customers * sites].Select(_ => random.Next(9) == 0 ? barred : random.Next(99) / 3.0)];
        var p = random.Next(1, sites + 1);
        var problem = new PMedianProblem(customers, sites, costs, p)
            .Keeping(random.GetItems([.. Enumerable.Range(0, sites)], random.Next(1, p + 1)));
        var solver = new PMedianSolver(problem);
        var (relaxed, whole) = (solver.Solve(), solver.SolveInteger());

        var best = Enumerable.Range(0, 1 << sites)
            .Where(set => int.PopCount(set) == p && problem.KeptSites.All(j => (set >> j & 1) == 1))
            .Min(set => costs.Chunk(sites).Sum(row => row.Where((_, j) => (set >> j & 1) == 1).Min()));
        var linear = new SimplexSolver(problem.ToLinearProgram()).Solve().Objective;
        foreach (var (result, optimum) in new[] { (relaxed, linear), (whole, best) })
        {
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Equal(optimum, result.Objective, 2e-6 * Math.Max(1, optimum));
            Assert.Equal(optimum, result.Bound, 2e-6 * Math.Max(1, optimum));
            Assert.Equal(p, result.Openings.Sum(), 1e-6);
            Assert.All(problem.KeptSites, site => Assert.Equal(1, result.Openings[site]));
        }
    }
}
