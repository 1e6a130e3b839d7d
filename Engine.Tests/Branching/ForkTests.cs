namespace Boxstep.Tests;

public class ForkTests
{
    [SeededProperty(MaxTest = 30)]
    public void A_forked_search_equals_enumeration_and_is_the_same_on_any_threads(Seed seed)
    {
        var random = seed.NewRandom();
        int[] weights = [.. Enumerable.Range(0, 14).Select(_ => 2 * random.Next(1000, 2000))];
        var room = weights.Sum() / 2 | 1;
        var best = Enumerable.Range(0, 1 << weights.Length)
            .Select(bits => weights.Where((_, j) => (bits >> j & 1) == 1).Sum()).Where(sum => sum <= room).Max();
        var limit = random.Next(2) == 0 ? random.Next(2000) : (int?)null;

        var (alone, beside) = (new SubsetSum(weights, room), new SubsetSum(weights, room));
        var one = BranchAndBound.Search(alone, (0, 0), new() { Threads = 1, NodeLimit = limit });
        var two = BranchAndBound.Search(beside, (0, 0), new() { Threads = 2, NodeLimit = limit });
        Assert.Equal((one.Status, one.Bound, one.Nodes), (two.Status, two.Bound, two.Nodes));
        Assert.Equal(alone.Seen, beside.Seen);
        Assert.Equal(one.Nodes, alone.Seen.Count + (alone.Second?.Seen.Count ?? 0));
        Assert.True(one.Bound >= best && !(one.Nodes > limit));
        if (limit is not null)
            return;
        Assert.Equal((SolveStatus.Optimal, best), (two.Status, two.Solution));
        Assert.InRange(beside.Second.Seen.Count, two.Nodes / 4, 3 * two.Nodes / 4);
        Assert.True(beside.Rounds > 10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void An_exception_of_the_fork_comes_back_as_itself(int threads)
    {
        var evaluator = new SubsetSum([.. Enumerable.Repeat(2, 14)], 15) { FaultOfFork = new IOException() };
        var thrown = Record.Exception(() => BranchAndBound.Search(evaluator, (0, 0), new() { Threads = threads }));
        Assert.Same(evaluator.FaultOfFork, thrown);
    }

    [Fact]
    public void Work_has_to_be_positive() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new NodeOutcome<int>(0) { Work = 0 });

    private sealed class SubsetSum(int[] weights, int room, Exception fault = null)
        : INodeEvaluator<(int Decided, int Sum), int>
    {
        public Sense Sense => Sense.Maximize;

        public List<(int, int)> Seen { get; } = [];

        public SubsetSum Second { get; private set; }

        public int Rounds { get; private set; }

        public Exception FaultOfFork { get; init; }

        public NodeOutcome<(int Decided, int Sum)> Evaluate(
            (int Decided, int Sum) node, Incumbent<int> incumbent, CancellationToken token)
        {
            Seen.Add(fault is null ? node : throw fault);
            var (decided, sum) = node;
            if (sum > room)
                return new(double.NegativeInfinity);
            incumbent.Offer(sum, sum);
            var bound = Math.Min(room, sum + weights.Skip(decided).Sum());
            return incumbent.CanPrune(bound)
                ? new(bound)
                : new(bound, new((decided + 1, sum + weights[decided])), new((decided + 1, sum)));
        }

        public INodeEvaluator<(int Decided, int Sum), int> Fork() => Second = new SubsetSum(weights, room, FaultOfFork);

        public void Synchronize() => Rounds++;
    }
}
