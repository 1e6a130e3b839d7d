namespace Boxstep.Tests;

public class BranchAndBoundTests
{
    [SeededProperty(MaxTest = 300)]
    public void The_search_equals_enumeration(Seed seed)
    {
        var packing = new Packing(seed.NewRandom());
        var result = BranchAndBound.Solve(packing, []);
        if (packing.Best() is not { } best)
        {
            Assert.Equal(SolveStatus.Infeasible, result.Status);
            Assert.Throws<InvalidOperationException>(() => result.Solution);
            return;
        }
        Assert.Equal((SolveStatus.Optimal, best), (result.Status, result.Objective));
        Assert.Equal(best, packing.ObjectiveOf(result.Solution));
        Assert.InRange(result.Gap, 0, 1e-6);
    }

    [SeededProperty(MaxTest = 300)]
    public void Any_stop_or_gap_leaves_a_valid_bound(Seed seed)
    {
        var random = seed.NewRandom();
        var packing = new Packing(random);
        var options = new BranchAndBoundOptions { NodeLimit = random.Next(40), Gap = 0.2 * random.Next(2) };
        var result = BranchAndBound.Solve(packing, [], options);
        Assert.True(result.Nodes <= options.NodeLimit);
        Assert.False(packing.Sign * result.Bound < packing.Sign * packing.Best());
        Assert.Equal(result.Status == SolveStatus.Optimal, result.Gap <= options.Gap + 1e-9);
    }

    [Fact]
    public void Cancellation_returns_the_incumbent_and_the_gap()
    {
        var packing = Enumerable.Range(0, 100).Select(seed => new Packing(new Random(seed)))
            .MaxBy(candidate => BranchAndBound.Solve(candidate, []).Nodes);
        using var source = new CancellationTokenSource();
        var listener = new Listener<BranchAndBoundProgress>(progress =>
        {
            if (double.IsFinite(progress.Objective))
                source.Cancel();
        });
        var result = BranchAndBound.Solve(packing, [], progress: listener, cancellationToken: source.Token);
        Assert.Equal(SolveStatus.Canceled, result.Status);
        Assert.Equal(result.Objective, packing.ObjectiveOf(result.Solution));
        Assert.InRange(result.Gap, 1e-6, 1e3);
        var timedOut = BranchAndBound.Solve(packing, [], new() { TimeLimit = TimeSpan.Zero });
        Assert.Equal(SolveStatus.TimeLimit, timedOut.Status);
    }

    [Fact]
    public void An_exception_of_the_problem_comes_back_as_itself()
    {
        var fault = new IOException();
        Assert.Same(fault, Record.Exception(() => BranchAndBound.Solve(new Failing(fault), 0)));
    }

    [SeededProperty(MaxTest = 300)]
    public void Bounds_of_children_save_nodes_and_keep_the_optimum(Seed seed)
    {
        var packing = new Packing(seed.NewRandom());
        var evaluator = new LookingAhead(packing);
        var result = BranchAndBound.Search(evaluator, []);
        Assert.Equal(packing.Best(), result.HasSolution ? result.Objective : null);
        Assert.Equal(0, evaluator.InfeasibleChildrenEvaluated);
    }

    [Fact]
    public void Only_leaving_a_part_out_moves_the_bound()
    {
        var options = new BranchAndBoundOptions { Gap = 0.1 };
        Assert.Equal(100, BranchAndBound.Search(new OneNode(best => best.CanPrune(95)), 0, options).Bound);
        Assert.Equal(95, BranchAndBound.Search(new OneNode(best => best.Prunes(95)), 0, options).Bound);
    }

    [Fact]
    public void A_bound_that_is_not_a_number_is_refused()
    {
        Assert.Throws<ArgumentException>(() => new NodeOutcome<int>(double.NaN));
        Assert.Throws<ArgumentException>(() => new ChildNode<int>(0) { Bound = double.NaN });
    }

    private sealed class OneNode(Predicate<Incumbent<int>> ask) : INodeEvaluator<int, int>
    {
        public NodeOutcome<int> Evaluate(int node, Incumbent<int> incumbent, CancellationToken token)
        {
            incumbent.Offer(0, 100);
            Assert.True(ask(incumbent));
            return new(100);
        }
    }

    /// <summary>Bounds each child when it is made.</summary>
    private sealed class LookingAhead(Packing packing) : INodeEvaluator<bool[], bool[]>
    {
        public Sense Sense => packing.Sense;

        public int InfeasibleChildrenEvaluated { get; private set; }

        public NodeOutcome<bool[]> Evaluate(bool[] node, Incumbent<bool[]> incumbent, CancellationToken token)
        {
            var bound = packing.Bound(node, incumbent, token);
            InfeasibleChildrenEvaluated += node.Length > 0 && double.IsInfinity(bound) ? 1 : 0;
            var children = packing.Branch(node)
                .Select(child => new ChildNode<bool[]>(child) { Bound = packing.Bound(child, incumbent, token) });
            return incumbent.CanPrune(bound) ? new(bound) : new(bound, [.. children]);
        }
    }

    private sealed class Failing(Exception fault) : IBranchingProblem<int, int>
    {
        public double Bound(int node, Incumbent<int> incumbent, CancellationToken token) => node < 3 ? 0 : throw fault;

        public IEnumerable<int> Branch(int node) => [node + 1];
    }

    /// <summary>
    /// A knapsack that must be filled to within 3 of its capacity. A node has decided the first items.
    /// </summary>
    private sealed class Packing : IBranchingProblem<bool[], bool[]>
    {
        private readonly (int Profit, int Weight)[] items;
        private readonly int capacity;

        public Packing(Random random)
        {
            var count = random.Next(1, 11);
            items = [.. Enumerable.Range(0, count).Select(_ => (2 * random.Next(1, 30), random.Next(1, 20)))];
            capacity = random.Next(60);
            Sign = 2 * random.Next(2) - 1;
            ObjectiveStep = 2 * random.Next(2);
        }

        public int Sign { get; }

        public Sense Sense => Sign > 0 ? Sense.Maximize : Sense.Minimize;

        public double ObjectiveStep { get; }

        public double? ObjectiveOf(bool[] taken) => Room(taken) is >= 0 and <= 3 ? Sign * Profit(taken) : null;

        public double? Best() => Sign * Enumerable.Range(0, 1 << items.Length)
            .Max(bits => Sign * ObjectiveOf([.. items.Select((_, j) => (bits >> j & 1) == 1)]));

        public double Bound(bool[] node, Incumbent<bool[]> incumbent, CancellationToken cancellationToken)
        {
            if (ObjectiveOf(node) is { } objective)
                incumbent.Offer(node, objective);
            if (Room(node) < 0 || Room(node) - items.Skip(node.Length).Sum(item => item.Weight) > 3)
                return Sign * double.NegativeInfinity;
            var density = items.Skip(node.Length).Select(item => (double)item.Profit / item.Weight)
                .DefaultIfEmpty().Max();
            return Sign * (Profit(node) + density * Room(node));
        }

        public IEnumerable<bool[]> Branch(bool[] node) => [[.. node, true], [.. node, false]];

        private int Room(bool[] taken) => capacity - taken.Zip(items, (yes, item) => yes ? item.Weight : 0).Sum();

        private int Profit(bool[] taken) => taken.Zip(items, (yes, item) => yes ? item.Profit : 0).Sum();
    }
}
