using System.Diagnostics;

namespace Boxstep.Cli;

/// <summary>Runs and times the repeats of a solve, and of a script of changes after it.</summary>
internal sealed class Timings(int repeats, CancellationToken token)
{
    private bool isRunning;
    private int repeat;
    private int resolve;
    private int scriptSolves;

    public double FirstSolveSeconds { get; private set; }

    public double SolveSeconds { get; private set; } = double.PositiveInfinity;

    public double ResolveSeconds { get; private set; } = double.PositiveInfinity;

    /// <summary>The outcomes of the script's solves; null without a script.</summary>
    public IReadOnlyList<Resolve>? Resolves { get; private set; }

    /// <summary>Whether the solve that gives the answer has yet to end.</summary>
    public bool IsBeforeAnswer { get; private set; } = true;

    private string Stage =>
        resolve > 0 ? $"re-solve {resolve} of {scriptSolves}"
        : repeat > 1 ? $"repeat {repeat} of {repeats}"
        : "solving";

    /// <summary>For the live display, on its thread: which solve is running; null before the first.</summary>
    public ProgressLine? Look() => isRunning ? new(Stage) : null;

    /// <summary>Answers from the first repeat. The others only measure, and are left out if it was stopped.</summary>
    public Answer Measure(Func<IJob> create, ChangeScript? script, Func<IJob, Answer> describe)
    {
        var answer = MeasureFirst(create(), script, describe);
        var last = Answer.IsProved(answer.Status) ? repeats : 1;
        for (repeat = 2; repeat <= last && !token.IsCancellationRequested; repeat++)
            MeasureAgain(create(), script);
        return answer;
    }

    private Answer MeasureFirst(IJob job, ChangeScript? script, Func<IJob, Answer> describe)
    {
        SolveSeconds = FirstSolveSeconds = Solve(job);
        IsBeforeAnswer = false;
        var answer = describe(job);
        if (script is not null)
            (Resolves, ResolveSeconds) = Replay(job, script);
        return answer;
    }

    private void MeasureAgain(IJob job, ChangeScript? script)
    {
        // The garbage of one repeat is not the next one's to collect.
        GC.Collect();
        var solve = Solve(job);
        var replay = script is null ? 0 : Replay(job, script).Seconds;
        if (!token.IsCancellationRequested)
            (SolveSeconds, ResolveSeconds) = (Math.Min(SolveSeconds, solve), Math.Min(ResolveSeconds, replay));
    }

    private double Solve(IJob job)
    {
        (isRunning, resolve) = (true, 0);
        var start = Stopwatch.GetTimestamp();
        job.Solve();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private (List<Resolve> Resolves, double Seconds) Replay(IJob job, ChangeScript script)
    {
        var resolves = new List<Resolve>(scriptSolves = script.Solves);
        var start = Stopwatch.GetTimestamp();
        foreach (var change in script.Changes)
        {
            if (change.Kind != ChangeKind.Solve)
            {
                script.Apply(change, job);
                continue;
            }

            resolve++;
            resolves.Add(job.SolveAgain());
            if (token.IsCancellationRequested)
                break;
        }
        return (resolves, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
