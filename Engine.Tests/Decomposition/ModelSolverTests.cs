namespace Boxstep.Tests;

public class ModelSolverTests
{
    public static TheoryData<string> Driven => [.. EverySolver.Driven];

    [Theory]
    [MemberData(nameof(Driven))]
    public void Progress_has_the_objective_on_one_side_of_the_optimum_and_the_bound_on_the_other(string name)
    {
        var reports = new List<ModelProgress>();
        var optimum = EverySolver.Of(name)(new())(new Listener<ModelProgress>(reports.Add)).Objective;
        var sign = name is "driver" or "Dantzig-Wolfe" or "two-stage" ? -1 : 1;
        var slack = 2e-6 * Math.Max(1, Math.Abs(optimum));
        foreach (var state in reports)
            Assert.InRange(sign * optimum, sign * state.Bound - slack, sign * state.Objective + slack);
        Assert.InRange(reports[^1].Gap, 0, 1e-3);
    }

    [Fact]
    public void Other_options_hold_from_the_next_solve_on()
    {
        RoadLink[] links = [new(0, 1, 10, 1, 2), new(0, 2, 10, 1, 1), new(2, 1, 5, 1, 2), new(1, 2, 5, 1, 1)];
        var problem = new NetworkDesignProblem(new(3, links, [new(0, 1, 25), new(0, 2, 8)]), budgetShare: 0.2);
        var optimum = new SimplexSolver(problem.ToLinearProgram()).Solve().Objective;
        var solver = new NetworkDesignSolver(problem, new() { OracleCallLimit = 1, Threads = 1 });
        Assert.Equal(SolveStatus.IterationLimit, solver.Solve().Status);
        foreach (var options in new BoxstepOptions[] { new(), new() { SingleCut = true }, new() { Threads = 8 } })
        {
            solver.Options = options;
            Assert.Equal(optimum, solver.Solve().Objective, 2e-6 * optimum);
        }
        Assert.Throws<ArgumentNullException>(() => solver.Options = null);
    }
}
