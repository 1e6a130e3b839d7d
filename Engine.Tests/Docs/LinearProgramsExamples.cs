namespace Boxstep.Tests;

public class LinearProgramsExamples
{
    [Fact]
    public void More_wood_is_worth_its_dual_value()
    {
        var lp = new LinearProgram(Sense.Maximize);
        var chairs = lp.AddVariable(cost: 45, upper: 80);
        var tables = lp.AddVariable(cost: 80);
        var wood = lp.AddConstraint(5 * chairs + 20 * tables <= 400);
        var labour = lp.AddConstraint(10 * chairs + 15 * tables <= 450);

        var solver = new SimplexSolver(lp);
        var first = solver.Solve();               // 24 chairs and 14 tables: 2200
        var worth = first.Dual(wood);             // 1 for each further unit of wood,
        var holds = solver.BoundRange(wood);      // from 225 to 600 units

        lp.SetUpper(wood, 450);
        var again = solver.Solve();               // 2250, warm and without a pivot; first still says 2200

        Assert.Equal(2200, first.Objective, 1e-9);
        Assert.Equal(24, first.Value(chairs), 1e-9);
        Assert.Equal(14, first.Value(tables), 1e-9);
        Assert.Equal(1, worth, 1e-9);
        Assert.Equal(4, first.Dual(labour), 1e-9);
        Assert.Equal(225, holds.Lower, 1e-9);
        Assert.Equal(600, holds.Upper, 1e-9);
        Assert.Equal(2250, again.Objective, 1e-9);
        Assert.Equal((true, 0), (again.Statistics.WarmStart, again.Statistics.Pivots));
    }

    [Fact]
    public void Patterns_are_generated_from_an_empty_start()
    {
        var lp = new LinearProgram();
        Constraint[] demands = [lp.AddConstraint(lower: 30, upper: 1000), lp.AddConstraint(lower: 20, upper: 1000)];
        double[][] patterns = [[3, 0], [2, 1], [0, 2]];

        var best = new SimplexSolver(lp).Generate(result =>
        {
            var feasible = result.Status == SolveStatus.Optimal;
            var prices = demands.Select(row => feasible ? result.Dual(row) : result.FarkasRay(row)).ToArray();
            double Worth(double[] pieces) => pieces[0] * prices[0] + pieces[1] * prices[1];
            var pattern = patterns.MaxBy(Worth);
            if (Worth(pattern) > (feasible ? 1 : 0) + 1e-6)
                lp.AddVariable(cost: 1, 0, double.PositiveInfinity, demands, pattern);
        });                                       // 17.5 rolls

        Assert.Equal(17.5, best.Objective, 1e-9);
    }
}
