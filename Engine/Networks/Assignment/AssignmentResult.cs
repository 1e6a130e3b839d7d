using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>The outcome of a solve of an <see cref="AssignmentProblem"/>. Later edits do not change it.</summary>
/// <remarks>Asking for what the result does not hold throws <see cref="InvalidOperationException"/>.</remarks>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class AssignmentResult : IJsonObject
{
    private readonly double objective;
    private readonly int?[]? taskOfWorker, workerOfTask;
    private readonly (int[] Workers, int[] Tasks)? bottleneck;

    internal AssignmentResult(AssignmentProblem problem, FlowResult flow)
    {
        (Status, Statistics) = (flow.Status, flow.Statistics);
        if (Status == SolveStatus.Infeasible)
            bottleneck = Bottleneck(problem, flow);
        if (Status != SolveStatus.Optimal)
            return;
        objective = flow.Objective;
        (taskOfWorker, workerOfTask) = (new int?[problem.WorkerCount], new int?[problem.TaskCount]);
        for (var arc = problem.FirstPair; arc < flow.Flows.Length; arc++)
        {
            var (worker, task) = (problem.Network.Tails[arc], problem.Network.Heads[arc] - problem.WorkerCount);
            if (flow.Flows[arc] > 0)
                (taskOfWorker[worker], workerOfTask[task]) = (task, worker);
        }
    }

    /// <summary>How the solve ended. It is never unbounded.</summary>
    public SolveStatus Status { get; }

    /// <summary>The work that it took.</summary>
    public FlowStatistics Statistics { get; }

    /// <summary>Whether there is an assignment, as there is when the status is optimal.</summary>
    public bool HasSolution => Status == SolveStatus.Optimal;

    /// <summary>The cost of the assignment.</summary>
    public double Objective => HasSolution ? objective : throw Missing();

    /// <summary>The task of each worker; null for one who is left over.</summary>
    public IReadOnlyList<int?> TaskOfWorker => taskOfWorker ?? throw Missing();

    /// <summary>The worker of each task; null for one that is left over.</summary>
    public IReadOnlyList<int?> WorkerOfTask => workerOfTask ?? throw Missing();

    /// <summary>
    /// With <see cref="BottleneckTasks"/>, the proof of infeasibility. The longer of the two lists all need a partner,
    /// and may have none but those of the shorter.
    /// </summary>
    public IReadOnlyList<int> BottleneckWorkers => bottleneck?.Workers ?? throw Missing();

    /// <summary>See <see cref="BottleneckWorkers"/>.</summary>
    public IReadOnlyList<int> BottleneckTasks => bottleneck?.Tasks ?? throw Missing();

    /// <summary>The status and the cost.</summary>
    public override string ToString() => ResultText.Of(Status, HasSolution ? objective : null);

    (string, object?)[] IJsonObject.Properties() =>
    [
        (nameof(Status), Status), (nameof(HasSolution), HasSolution),
        (nameof(Objective), HasSolution ? objective : null),
        (nameof(TaskOfWorker), taskOfWorker), (nameof(WorkerOfTask), workerOfTask),
        (nameof(BottleneckWorkers), bottleneck?.Workers), (nameof(BottleneckTasks), bottleneck?.Tasks),
        (nameof(Statistics), Statistics),
    ];

    /// <summary>
    /// Turns the violated cut into a set that fails Hall's condition. No allowed pair leads from the side with a
    /// surplus to the other, so the workers on the first side lack tasks, and the tasks on the second lack workers.
    /// </summary>
    private static (int[] Workers, int[] Tasks) Bottleneck(AssignmentProblem problem, FlowResult flow)
    {
        var cut = flow.Cut.ToArray().Select(node => node.Index).ToHashSet();
        var isInside = (flow.CutExcess > 0) == (problem.WorkerCount <= problem.TaskCount);
        return (Among(0, problem.WorkerCount), Among(problem.WorkerCount, problem.TaskCount));

        int[] Among(int first, int count) =>
            [.. Enumerable.Range(0, count).Where(k => cut.Contains(first + k) == isInside)];
    }

    private InvalidOperationException Missing() => new($"The result does not hold that: its status is {Status}.");
}
