using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Boxstep;

/// <summary>
/// Has an oracle fill in an evaluation. The subproblems are cut into a fixed number of batches, each with its own
/// writer, so the cuts stand in the same order however many threads took part. Threads are used only once an
/// evaluation has shown itself long enough to repay waking them.
/// </summary>
internal sealed class OracleRunner(IOracle oracle, int subproblemCount, Evaluation evaluation)
{
    public const int MostBatches = 64;

    /// <summary>Enough to even out the threads' loads, if there are so many subproblems.</summary>
    private const int FewestBatches = 16;

    /// <summary>Each batch has a writer to reset and to read, so small ones cost more than they save.</summary>
    private const int BatchSize = 16;

    /// <summary>0.2 ms, in ticks of the stopwatch.</summary>
    private static readonly long WorthThreads = Stopwatch.Frequency / 5000;

    private readonly CutWriter[] writers = [.. evaluation.Batches.Select((_, batch) => evaluation.WriterOf(batch))];

    /// <summary>Which subproblems gave an inexact answer in the last round. Only those are asked again.</summary>
    private readonly bool[] wasInexact = new bool[subproblemCount];
    private long lastWork;

    public static int BatchCount(int subproblemCount) =>
        Math.Clamp(subproblemCount / BatchSize, Math.Clamp(subproblemCount, 1, FewestBatches), MostBatches);

    /// <summary>A runner for the same oracle, whose problem has grown.</summary>
    public OracleRunner For(Evaluation other) => new(oracle, subproblemCount, other);

    /// <summary>Stops between subproblems when the deadline passes, and leaves the evaluation unfinished.</summary>
    public void Evaluate(int threads, Deadline deadline, OracleToken stop)
    {
        foreach (var writer in writers)
            writer.Stop = stop;
        try
        {
            if (!evaluation.IsRepeated)
                oracle.Prepare(evaluation.Point, evaluation.MayImprove);
            Solve(Math.Min(threads, writers.Length), deadline);
        }
        catch (OperationCanceledException) when (stop.IsCanceled)
        {
            // The oracle saw the stop before the driver did, and the solve ends with that status.
        }
    }

    private void Solve(int threads, Deadline deadline)
    {
        // With nothing to go by yet, the first batch tells what the others will take.
        var (start, done, batches) = (Stopwatch.GetTimestamp(), 0, writers.Length);
        if (lastWork == 0)
        {
            SolveBatch(done++, 0, deadline);
            lastWork = 1 + (Stopwatch.GetTimestamp() - start) * batches;
        }
        if (threads > 1 && lastWork > WorthThreads)
        {
            lastWork = SolveInParallel(done, threads, deadline);
            return;
        }
        while (done < batches)
            SolveBatch(done++, 0, deadline);
        lastWork = 1 + Stopwatch.GetTimestamp() - start;
    }

    /// <returns>The time that the threads spent together.</returns>
    private long SolveInParallel(int firstBatch, int threads, Deadline deadline)
    {
        var errors = new ExceptionDispatchInfo?[writers.Length];
        var (next, work) = (firstBatch - 1, 1L);
        Parallel.For(0, threads, worker =>
        {
            var start = Stopwatch.GetTimestamp();
            for (int batch; (batch = Interlocked.Increment(ref next)) < errors.Length;)
            {
                try
                {
                    SolveBatch(batch, worker, deadline);
                }
                catch (Exception error)
                {
                    errors[batch] = ExceptionDispatchInfo.Capture(error);
                    Interlocked.Add(ref next, errors.Length);
                }
            }
            Interlocked.Add(ref work, Stopwatch.GetTimestamp() - start);
        });

        // Batches start in order, so the first error here is the one that a single thread would have met.
        Array.Find(errors, error => error is not null)?.Throw();
        return work;
    }

    private void SolveBatch(int batch, int worker, Deadline deadline)
    {
        var writer = writers[batch];
        writer.Worker = worker;
        var (first, end) = (Boundary(batch), Boundary(batch + 1));

        // Reading the clock takes as long as a tiny subproblem.
        var isQuick = lastWork != 0 && lastWork < WorthThreads;
        for (var subproblem = first; subproblem < end && (isQuick || !deadline.HasPassed(out _)); subproblem++)
        {
            if (evaluation.IsRepeated && !wasInexact[subproblem])
                continue;
            var marks = writer.InexactCount;
            oracle.Evaluate(subproblem, evaluation.Point, writer);
            wasInexact[subproblem] = writer.InexactCount > marks;
        }

        int Boundary(int b) => (int)((long)b * subproblemCount / writers.Length);
    }
}
