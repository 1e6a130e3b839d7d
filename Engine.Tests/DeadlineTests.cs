namespace Boxstep.Tests;

public class DeadlineTests
{
    [Fact]
    public void The_default_never_passes() => Assert.False(default(Deadline).HasPassed(out _));

    [SeededProperty(MaxTest = 20)]
    public void A_distant_limit_has_not_passed(Seed seed)
    {
        var limit = TimeSpan.MaxValue / seed.NewRandom().Next(1, 1000);
        Assert.False(new Deadline(limit, CancellationToken.None).HasPassed(out _));
    }

    [Fact]
    public void A_limit_of_zero_has_passed()
    {
        Assert.True(new Deadline(TimeSpan.Zero, CancellationToken.None).HasPassed(out var status));
        Assert.Equal(SolveStatus.TimeLimit, status);
    }

    [Fact]
    public void Cancellation_comes_before_the_limit()
    {
        Assert.True(new Deadline(TimeSpan.Zero, new CancellationToken(true)).HasPassed(out var status));
        Assert.Equal(SolveStatus.Canceled, status);
    }
}
