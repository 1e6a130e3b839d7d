namespace Boxstep.Tests;

public class ThreadingTests
{
    /// <summary>The test host and the running tests can occupy all the threads that the pool starts with.</summary>
    static ThreadingTests()
    {
        ThreadPool.GetMinThreads(out var workers, out var completions);
        ThreadPool.SetMinThreads(2 * workers + 8, completions);
    }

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

    [Theory]
    [InlineData("many plants")]
    [InlineData("many scenarios")]
    [InlineData("city design")]
    [InlineData("city traffic")]
    public void Subproblems_that_are_worth_threads_get_them_and_give_the_same_digits(string name)
    {
        var create = EverySolver.Of(name);
        var (alone, others) = Watched(create(new() { Gap = 0.01, Threads = 1 }));
        Assert.Equal((SolveStatus.Optimal, 0), (alone.Status, others));

        // Other tests may keep the pool's threads busy for a whole solve.
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (others == 0 && !patience.IsCancellationRequested)
        {
            (var shared, others) = Watched(create(new() { Gap = 0.01, Threads = 5 }));
            Assert.Equal(alone.Numbers, shared.Numbers);
        }
        Assert.NotEqual(0, others);
    }

    [Fact]
    public void Two_subproblems_run_at_the_same_time()
    {
        var oracle = new MeetingOracle();
        Assert.Equal(SolveStatus.Optimal, new BoxstepDriver(oracle, new() { Threads = 2 }).Maximize().Status);
        Assert.True(oracle.HaveMet);
    }

    /// <summary>Counts how often another thread takes up work of the solve, and so enters its context.</summary>
    private static (EverySolver.Outcome Outcome, int Others) Watched(EverySolver.Solve solve)
    {
        var (caller, others) = (Environment.CurrentManagedThreadId, 0);
        var context = new AsyncLocal<bool>(change =>
        {
            if (change.CurrentValue && Environment.CurrentManagedThreadId != caller)
                Interlocked.Increment(ref others);
        });
        context.Value = true;
        var outcome = solve();
        context.Value = false;
        return (outcome, Volatile.Read(ref others));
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

    /// <summary>A constant function whose second and third subproblems wait for one another.</summary>
    private sealed class MeetingOracle : IOracle
    {
        private int arrivals;
        private volatile bool hasWaitedInVain;

        public bool HaveMet => arrivals >= 2 && !hasWaitedInVain;

        public int Dimension => 1;

        public int ComponentCount => 3;

        public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
        {
            cuts.AddCut(subproblem, 0, [], []);

            // The first subproblem runs alone, and shows the driver that the others are worth threads.
            if (subproblem == 0)
            {
                Thread.Sleep(1);
                return;
            }
            Interlocked.Increment(ref arrivals);
            if (!SpinWait.SpinUntil(() => Volatile.Read(ref arrivals) >= 2, TimeSpan.FromMinutes(1)))
                hasWaitedInVain = true;
        }
    }
}
