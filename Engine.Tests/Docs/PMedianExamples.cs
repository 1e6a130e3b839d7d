namespace Boxstep.Tests;

public class PMedianExamples
{
    [Fact]
    public void Two_of_four_sites_are_opened()
    {
        double[] costs =          // one row per customer: weight × distance to each site
        [
            0, 2, 9, 8,
            2, 0, 7, 9,
            9, 7, 0, 3,
            8, 9, 3, 0,
        ];
        var problem = new PMedianProblem(customerCount: 4, siteCount: 4, costs, medianCount: 2);
        var result = new PMedianSolver(problem).SolveInteger();
        var cost = result.Objective;                      // 5
        var siteOfLast = result.Assignments[^1].Site;     // 2 or 3

        Assert.Equal(5, cost);
        Assert.InRange(siteOfLast, 2, 3);
    }
}
