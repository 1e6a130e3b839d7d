namespace Boxstep.Tests;

public class ModelsExamples
{
    [Fact]
    public void A_rough_solve_is_refined()
    {
        int[] places = [0, 2, 3, 9, 11, 20, 21, 25];
        double[] costs = [.. places.SelectMany(from => places.Select(to => (double)Math.Abs(from - to)))];
        var problem = new PMedianProblem(places.Length, places.Length, costs, medianCount: 3);
        var cancellationToken = CancellationToken.None;

        var solver = new PMedianSolver(problem, new BoxstepOptions { Gap = 1e-2 });
        var rough = solver.Solve();                       // Objective and Bound are within 1%

        solver.Options = solver.Options with { Gap = 1e-6, TimeLimit = TimeSpan.FromSeconds(10) };
        var progress = new Progress<ModelProgress>(state => Console.WriteLine($"gap {state.Gap:P2}"));
        var exact = solver.Solve(start: rough.Prices, progress, cancellationToken);

        Assert.InRange(rough.Gap, 0, 1e-2);
        Assert.InRange(exact.Gap, 0, 1e-6);
        Assert.Equal(10, exact.Objective, 1e-5);
    }
}
