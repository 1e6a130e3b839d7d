namespace Boxstep.Tests;

public class StoppingTests
{
    public static TheoryData<string> Stoppable => [.. EverySolver.Pivoting, .. EverySolver.Driven];

    public static TheoryData<string> Driven => [.. EverySolver.Driven];

    [Theory]
    [MemberData(nameof(Stoppable))]
    public void A_stop_before_the_start_is_a_status(string name)
    {
        var create = EverySolver.Of(name);
        Assert.Equal(SolveStatus.TimeLimit, create(new() { TimeLimit = TimeSpan.Zero })().Status);

        var solve = create(new());
        Assert.Equal(SolveStatus.Canceled, solve(token: new(canceled: true)).Status);
        AssertOptimal(create(new())().Objective, solve());
    }

    [Theory]
    [MemberData(nameof(Driven))]
    public void A_solver_that_is_cancelled_on_its_way_stops_at_once_and_goes_on(string name)
    {
        var (create, reports) = (EverySolver.Of(name), 0);
        var optimum = create(new())(new Listener<ModelProgress>(_ => reports++)).Objective;
        Assert.True(reports > 2);
        foreach (var last in new[] { 1, reports / 3, reports / 2 })
        {
            using var source = new CancellationTokenSource();
            var (solve, heard) = (create(new()), 0);
            var listener = new Listener<ModelProgress>(_ =>
            {
                if (++heard == last)
                    source.Cancel();
            });
            Assert.Equal(SolveStatus.Canceled, solve(listener, source.Token).Status);
            Assert.InRange(heard, last, last + 1);
            AssertOptimal(optimum, solve());
        }
    }

    [Theory]
    [MemberData(nameof(Driven))]
    public void An_exception_of_the_callers_code_comes_back_as_itself_and_the_solver_goes_on(string name)
    {
        var (create, fault) = (EverySolver.Of(name), new IOException());
        var solve = create(new());
        Assert.Same(fault, Record.Exception(() => solve(new Listener<ModelProgress>(_ => throw fault))));
        AssertOptimal(create(new())().Objective, solve());
    }

    internal static void AssertOptimal(double optimum, EverySolver.Outcome outcome)
    {
        Assert.Equal(SolveStatus.Optimal, outcome.Status);
        Assert.Equal(optimum, outcome.Objective, 2e-6 * Math.Max(1, Math.Abs(optimum)));
    }
}
