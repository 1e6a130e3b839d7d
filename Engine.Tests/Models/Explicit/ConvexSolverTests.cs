using static Boxstep.Tests.ClassicalProblems;

namespace Boxstep.Tests;

public class ConvexSolverTests
{
    [Theory]
    [InlineData("CB2", 40)]
    [InlineData("CB3", 30)]
    [InlineData("MAXQUAD", 500)]
    [InlineData("Goffin", 120)]
    [InlineData("Rosen-Suzuki", 100)]
    [InlineData("Rosen-Suzuki with constraints", 60)]
    public void Classical_problems_reach_their_known_optima(string name, int mostCalls)
    {
        var (program, start, optimum) = Named(name);
        var result = new ConvexSolver(program).Solve(start);
        AssertOptimal(optimum, result);
        Assert.InRange(result.Statistics.OracleCalls, 1, mostCalls);
    }

    /// <summary>The point of an ellipsoid that is furthest in a direction has a closed form.</summary>
    [SeededProperty(MaxTest = 100)]
    public void Linear_objective_over_an_ellipsoid(Seed seed)
    {
        var random = seed.NewRandom();
        var (n, unit) = (random.Next(1, 7), Math.Pow(10, random.Next(-4, 5)));
        var (centre, axes, c) = (Draw(random, n, -50, 50), Draw(random, n, 0.2, 5), Draw(random, n, -3, 3));
        double Excess(ReadOnlySpan<double> x, Span<double> g)
        {
            var sum = -1.0;
            for (var i = 0; i < n; i++)
            {
                sum += Math.Pow((x[i] - centre[i]) / axes[i], 2);
                g[i] = unit * 2 * (x[i] - centre[i]) / (axes[i] * axes[i]);
            }
            return unit * sum;
        }

        var program = new ConvexProgram(n, Sense.Maximize);
        program.AddConstraint(Excess);
        program.AddTerm((x, g) =>
        {
            Assert.InRange(Excess(x, new double[n]) / unit, -1, 1e-5);
            return Separable(new double[n], c, 0)(x, g);
        });
        var optimum = c.Zip(centre, (a, b) => a * b).Sum() + Math.Sqrt(c.Zip(axes, (a, b) => a * b * a * b).Sum());
        AssertOptimal(optimum, new ConvexSolver(program).Solve());
    }

    /// <summary>The greatest Σ w log x with Σ x ≤ budget gives each x a share in proportion to its weight.</summary>
    [SeededProperty(MaxTest = 50)]
    public void Concave_terms_share_a_budget(Seed seed)
    {
        var random = seed.NewRandom();
        var (weights, budget) = (Draw(random, random.Next(1, 30), 0.1, 10), Math.Pow(10, random.Next(5)));
        var program = new ConvexProgram(weights.Length, Sense.Maximize);
        program.AddRow(double.NegativeInfinity, budget, [.. weights.Select(_ => 1.0)]);
        foreach (var (i, weight) in weights.Index())
        {
            program.SetBounds(i, 1e-6, double.PositiveInfinity);
            program.AddTerm((x, g) =>
            {
                g[i] = weight / x[i];
                return weight * Math.Log(x[i]);
            });
        }
        var result = new ConvexSolver(program).Solve();
        AssertOptimal(weights.Sum(w => w * Math.Log(budget * w / weights.Sum())), result);
        Assert.InRange(result.Point.Sum(), 0, budget * (1 + 1e-7));
    }

    [Fact]
    public void Discs_that_do_not_meet_are_infeasible()
    {
        var result = new ConvexSolver(TwoDiscs(distance: 2.5)).Solve();
        Assert.Equal((SolveStatus.Infeasible, false), (result.Status, result.HasSolution));
        Assert.Throws<InvalidOperationException>(() => result.Objective);
    }

    [Fact]
    public void Discs_that_only_touch_are_met_within_the_tolerance()
    {
        var result = new ConvexSolver(TwoDiscs(distance: 2)).Solve();
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(1, result.Point[0], 1e-6);
        Assert.Equal(0, result.Point[1], 1e-3);
    }

    [Fact]
    public void A_ray_inside_a_parabola_is_unbounded()
    {
        var program = new ConvexProgram(2, Sense.Maximize);
        program.AddTerm(Separable([0, 0], [0, 1], 0));
        program.AddConstraint(Separable([1, 0], [0, -1], 0));
        Assert.Equal(SolveStatus.Unbounded, new ConvexSolver(program).Solve().Status);
    }

    [Fact]
    public void Without_terms_any_feasible_point_is_optimal()
    {
        var program = new ConvexProgram(2);
        program.AddConstraint(Separable([1, 1], [-20, 0], 99));
        var result = new ConvexSolver(program).Solve();
        AssertOptimal(0, result);
        Assert.InRange(double.Hypot(result.Point[0] - 10, result.Point[1]), 0, 1);
    }

    [Fact]
    public void An_edited_program_is_solved_as_it_now_stands()
    {
        var program = new ConvexProgram(2);
        program.AddTerm(Separable([1, 1], [0, 0], 0));
        var solver = new ConvexSolver(program);
        var before = solver.Solve([3, 4]);
        program.AddRow(2, 2, [1, 1]);
        Assert.Throws<ArgumentException>(() => program.AddRow(9, 9, [1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => program.AddRow(9, 9, [1, double.NaN]));
        AssertOptimal(2, solver.Solve(before.Point));
        AssertOptimal(0, before);
    }

    [Fact]
    public void A_value_outside_the_domain_is_refused_by_name()
    {
        var program = new ConvexProgram(1, Sense.Maximize);
        program.AddTerm((x, g) => Math.Log(x[0]));
        var error = Assert.Throws<InvalidOperationException>(() => new ConvexSolver(program).Solve([-2.5]));
        Assert.Contains("value of term 0 is NaN or infinite at (-2.5)", error.Message);
    }

    [Fact]
    public void A_concave_function_is_not_minimised()
    {
        var program = new ConvexProgram(1);
        program.SetBounds(0, -5, 5);
        program.AddTerm(Separable([-1], [0], 0));
        Assert.Contains(
            "not convex", Assert.Throws<InvalidOperationException>(() => new ConvexSolver(program).Solve([1])).Message);
    }

    [Fact]
    public void A_stopped_solve_keeps_its_best_feasible_point()
    {
        var (program, start, optimum) = Named("Rosen-Suzuki with constraints");
        var result = new ConvexSolver(program, new() { OracleCallLimit = 8 }).Solve(start);
        Assert.Equal((SolveStatus.IterationLimit, 8), (result.Status, result.Statistics.OracleCalls));
        Assert.InRange(optimum, result.Bound, result.Objective);
        Assert.Equal(
            SolveStatus.Canceled, new ConvexSolver(program).Solve(cancellationToken: new(canceled: true)).Status);
    }

    private static ConvexProgram TwoDiscs(double distance)
    {
        var program = new ConvexProgram(2);
        program.AddTerm(Separable([0, 0], [0, 1], 0));
        program.AddConstraint(Separable([1, 1], [0, 0], -1));
        program.AddConstraint(Separable([1, 1], [-2 * distance, 0], distance * distance - 1));
        return program;
    }

    private static double[] Draw(Random random, int count, double low, double high) =>
        [.. Enumerable.Range(0, count).Select(_ => low + (high - low) * random.NextDouble())];

    private static void AssertOptimal(double optimum, ConvexResult result)
    {
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.Objective, 1.2e-6 * Math.Max(1, Math.Abs(optimum)));
        Assert.Equal(optimum, result.Bound, 1.2e-6 * Math.Max(1, Math.Abs(optimum)));
    }
}
