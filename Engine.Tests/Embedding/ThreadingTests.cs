namespace Boxstep.Tests;

public class ThreadingTests
{
    public static TheoryData<string> All => [.. EverySolver.Passes, .. EverySolver.Pivoting, .. EverySolver.Driven];

    public static TheoryData<string> Driven => [.. EverySolver.Driven];

    [Theory]
    [MemberData(nameof(All))]
    public async Task Solvers_that_share_a_new_model_on_separate_threads_agree_to_the_last_digit(string name)
    {
        var (alone, create) = (EverySolver.Of(name)(new())(), EverySolver.Of(name));
        Assert.Equal(SolveStatus.Optimal, alone.Status);
        Assert.All(await Together(4, () => create(new())()), outcome => Assert.Equal(alone.Numbers, outcome.Numbers));
    }

    [Theory]
    [MemberData(nameof(All))]
    public async Task A_second_caller_is_refused_and_spoils_nothing(string name)
    {
        var create = EverySolver.Of(name);
        var (optimum, solve, refusals) = (create(new())().Objective, create(new()), 0);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        await Together(2, () =>
        {
            while (Volatile.Read(ref refusals) < 20 && !patience.IsCancellationRequested)
            {
                try
                {
                    var outcome = solve();

                    // ShortestPaths holds its own result, which the other thread may be overwriting by now.
                    if (name != "shortest paths")
                        StoppingTests.AssertOptimal(optimum, outcome);
                }
                catch (InvalidOperationException refusal) when (refusal.Message.Contains("already in use"))
                {
                    Interlocked.Increment(ref refusals);
                }
            }
            return 0;
        });
        Assert.NotEqual(0, refusals);
        StoppingTests.AssertOptimal(optimum, solve());
    }

    [Theory]
    [MemberData(nameof(Driven))]
    public void The_number_of_threads_changes_no_digit(string name)
    {
        var create = EverySolver.Of(name);
        Assert.Equal(create(new() { Threads = 1 })().Numbers, create(new() { Threads = 5 })().Numbers);
    }

    [Fact]
    public void Subproblems_that_are_worth_threads_give_the_same_digits_on_any_number()
    {
        var create = EverySolver.Of("city traffic");
        var (one, five) = (create(new() { Gap = 0.01, Threads = 1 })(), create(new() { Gap = 0.01, Threads = 5 })());
        Assert.Equal(SolveStatus.Optimal, one.Status);
        Assert.Equal(one.Numbers, five.Numbers);
    }

    private static async Task<T[]> Together<T>(int count, Func<T> work)
    {
        using var start = new Barrier(count);
        return await Task.WhenAll(Enumerable.Range(0, count).Select(_ => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                return work();
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
    }
}
