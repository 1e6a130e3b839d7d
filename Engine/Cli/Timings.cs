using System.Diagnostics;

namespace Boxstep.Cli;

/// <summary>Runs and times the repeats of a solve, and of a script of changes after it.</summary>
internal sealed class Timings(int repeats, CancellationToken token)
{
    public double FirstSolveSeconds { get; private set; }

    public double SolveSeconds { get; private set; } = double.PositiveInfinity;

    public double ResolveSeconds { get; private set; } = double.PositiveInfinity;

    /// <summary>The outcomes of the script's solves; null without a script.</summary>
    public IReadOnlyList<Resolve>? Resolves { get; private set; }

    /// <summary>Answers from the first repeat. The others only measure, and are left out if it was stopped.</summary>
    public Answer Measure(Func<IWhatIf> create, ChangeScript? script, Func<IWhatIf, Answer> describe)
    {
        var answer = MeasureFirst(create(), script, describe);
        for (var repeat = 1; repeat < repeats && answer.IsProved && !token.IsCancellationRequested; repeat++)
            MeasureAgain(create(), script);
        return answer;
    }

    private Answer MeasureFirst(IWhatIf job, ChangeScript? script, Func<IWhatIf, Answer> describe)
    {
        SolveSeconds = FirstSolveSeconds = Solve(job);
        var answer = describe(job);
        if (script is not null)
            (Resolves, ResolveSeconds) = Replay(job, script);
        return answer;
    }

    private void MeasureAgain(IWhatIf job, ChangeScript? script)
    {
        // The garbage of one repeat is not the next one's to collect.
        GC.Collect();
        var solve = Solve(job);
        var resolve = script is null ? 0 : Replay(job, script).Seconds;
        if (!token.IsCancellationRequested)
            (SolveSeconds, ResolveSeconds) = (Math.Min(SolveSeconds, solve), Math.Min(ResolveSeconds, resolve));
    }

    private static double Solve(IWhatIf job)
    {
        var start = Stopwatch.GetTimestamp();
        job.Solve();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private (List<Resolve> Resolves, double Seconds) Replay(IWhatIf job, ChangeScript script)
    {
        var resolves = new List<Resolve>(script.Solves);
        var start = Stopwatch.GetTimestamp();
        foreach (var change in script.Changes)
        {
            if (change.Kind != ChangeKind.Solve)
            {
                script.Apply(change, job);
                continue;
            }

            resolves.Add(job.SolveAgain());
            if (token.IsCancellationRequested)
                break;
        }
        return (resolves, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
