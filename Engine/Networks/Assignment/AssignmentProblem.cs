namespace Boxstep;

/// <summary>
/// Pair workers with tasks at least cost, each at most once, so that none is left over of whichever are fewer. Workers
/// and tasks count from 0. A pair is forbidden until it is given a cost. It may be edited between solves.
/// </summary>
/// <remarks>To maximise a profit, give its negative as the cost.</remarks>
public sealed class AssignmentProblem
{
    private readonly Dictionary<(int Worker, int Task), Arc> pairs = [];

    /// <summary>A problem in which every pair is forbidden.</summary>
    public AssignmentProblem(int workerCount, int taskCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(workerCount);
        ArgumentOutOfRangeException.ThrowIfNegative(taskCount);
        (WorkerCount, TaskCount, Network) = (workerCount, taskCount, new FlowNetwork(workerCount + taskCount));
        for (var worker = 0; worker < workerCount; worker++)
        {
            if (workerCount > taskCount)
                Network.AddInflow(new Node(worker), upper: 1);
            else
                Network.SetSupply(new Node(worker), 1);
        }

        for (var task = 0; task < taskCount; task++)
        {
            if (taskCount > workerCount)
                Network.AddOutflow(new Node(workerCount + task), upper: 1);
            else
                Network.SetSupply(new Node(workerCount + task), -1);
        }

        FirstPair = Network.ArcCount;
    }

    /// <summary>The number of workers.</summary>
    public int WorkerCount { get; }

    /// <summary>The number of tasks.</summary>
    public int TaskCount { get; }

    /// <summary>Its nodes are the workers, and then the tasks.</summary>
    internal FlowNetwork Network { get; }

    /// <summary>The arcs from this one on lead from a worker to a task.</summary>
    internal int FirstPair { get; }

    /// <summary>The cost of a pair; infinite if it is forbidden.</summary>
    public double GetCost(int worker, int task) =>
        pairs.TryGetValue(Pair(worker, task), out var arc) && Network.GetUpper(arc) > 0
            ? Network.GetCost(arc)
            : double.PositiveInfinity;

    /// <summary>Sets the cost of a pair. Positive infinity forbids it.</summary>
    /// <exception cref="ArgumentException">There is no such pair, or another cost is above 1e100 in size.</exception>
    public void SetCost(int worker, int task, double cost)
    {
        var isAllowed = !double.IsPositiveInfinity(cost);
        if (pairs.TryGetValue(Pair(worker, task), out var arc))
        {
            Network.SetCost(arc, isAllowed ? cost : 0);
            Network.SetUpper(arc, isAllowed ? double.PositiveInfinity : 0);
        }
        else if (isAllowed)
        {
            pairs.Add((worker, task), Network.AddArc(new Node(worker), new Node(WorkerCount + task), cost));
        }
    }

    private (int, int) Pair(int worker, int task)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)worker, (uint)WorkerCount, nameof(worker));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)task, (uint)TaskCount, nameof(task));
        return (worker, task);
    }
}
