namespace Boxstep.Tests;

public class BranchingExamples
{
    [Fact]
    public void A_knapsack_is_searched()
    {
        var result = BranchAndBound.Search(new Knapsack([(10, 5), (7, 4), (6, 3), (3, 2)], capacity: 9), root: []);
        var profit = result.Objective;   // 17

        Assert.Equal((SolveStatus.Optimal, 17), (result.Status, profit));
    }

    sealed class Knapsack((int Profit, int Weight)[] items, int capacity) : INodeEvaluator<bool[], bool[]>
    {
        public Sense Sense => Sense.Maximize;

        public double ObjectiveStep => 1;

        public NodeOutcome<bool[]> Evaluate(bool[] taken, Incumbent<bool[]> incumbent, CancellationToken token)
        {
            var packed = items.Where((_, j) => j < taken.Length && taken[j]).ToList();
            var (profit, room) = (packed.Sum(item => item.Profit), capacity - packed.Sum(item => item.Weight));
            if (room < 0)
                return new(double.NegativeInfinity);
            incumbent.Offer(taken, profit);
            var rest = items.Skip(taken.Length).Select(item => (double)item.Profit / item.Weight);
            var bound = profit + room * rest.DefaultIfEmpty().Max();
            return incumbent.CanPrune(bound) ? new(bound) : new(bound, new([.. taken, true]), new([.. taken, false]));
        }
    }
}
