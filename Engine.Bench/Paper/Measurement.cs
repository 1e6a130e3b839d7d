using System.Diagnostics;

namespace Boxstep.Bench;

/// <summary>The mean work of an experiment's instances under one set of options.</summary>
internal sealed record Measurement(ModelResult[] Outcomes, double Milliseconds)
{
    public const string Header = "| boxes | cuts per box | oracle calls | pivots | ms |";

    private const int CallLimit = 20_000;
    private const int Repeats = 7;

    public bool IsSolved => Outcomes.All(outcome => outcome.Status == SolveStatus.Optimal);

    public double OracleCalls => Outcomes.Average(outcome => outcome.Statistics.OracleCalls);

    /// <summary>The time is the least of a few repeats, on one thread.</summary>
    public static Measurement Of(Experiment experiment, BoxstepOptions options)
    {
        options = options with { Threads = 1, OracleCallLimit = CallLimit };
        var (least, total, outcomes) = (TimeSpan.MaxValue, Stopwatch.StartNew(), Array.Empty<ModelResult>());
        for (var repeat = 0; repeat < 2 || (repeat < Repeats && total.Elapsed.TotalSeconds < 0.5); repeat++)
        {
            var start = Stopwatch.GetTimestamp();
            outcomes = Array.ConvertAll(experiment.Instances, solve => solve(options));
            least = TimeSpan.FromTicks(Math.Min(least.Ticks, Stopwatch.GetElapsedTime(start).Ticks));
        }
        return new Measurement(outcomes, least.TotalMilliseconds / outcomes.Length);
    }

    public override string ToString()
    {
        var boxes = Outcomes.Average(outcome => outcome.Statistics.Boxes);
        var cuts = Outcomes.Average(outcome => outcome.Statistics.Cuts);
        var unsolved = Outcomes.Count(outcome => outcome.Status != SolveStatus.Optimal);
        return $"| {boxes:0.#} | {cuts / Math.Max(1, boxes):0.#} | {OracleCalls:0.#} " +
            $"| {Outcomes.Average(o => o.Statistics.Pivots):0} | {Milliseconds:0.00}" +
            $"{(IsSolved ? "" : $" ({unsolved} unsolved)")} |";
    }
}
