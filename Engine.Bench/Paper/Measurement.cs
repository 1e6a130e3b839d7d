using System.Diagnostics;

namespace Boxstep.Bench;

/// <summary>The mean work of an experiment's instances under one set of options.</summary>
internal sealed record Measurement(ModelResult[] Outcomes, double Milliseconds)
{
    public const string Header = "| boxes | cuts per box | oracle calls | pivots | ms |";

    private const int CallLimit = 20_000;
    private const int Rounds = 25;

    public bool IsSolved => Outcomes.All(outcome => outcome.Status == SolveStatus.Optimal);

    public double OracleCalls => Outcomes.Average(outcome => outcome.Statistics.OracleCalls);

    /// <summary>
    /// Measures each set of options on one thread, and keeps its least time. The sets take turns, so that a slow spell
    /// of the machine does not fall on one of them alone.
    /// </summary>
    public static Measurement[] Compare(Experiment experiment, BoxstepOptions[] choices)
    {
        var least = Array.ConvertAll(choices, options => Once(experiment, options));
        for (var round = 1; round < Rounds; round++)
        {
            for (var choice = 0; choice < choices.Length; choice++)
            {
                var again = Once(experiment, choices[choice]);
                if (again.Milliseconds < least[choice].Milliseconds)
                    least[choice] = again;
            }
        }
        return least;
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

    private static Measurement Once(Experiment experiment, BoxstepOptions options)
    {
        options = options with { Threads = 1, OracleCallLimit = CallLimit };
        var start = Stopwatch.GetTimestamp();
        var outcomes = Array.ConvertAll(experiment.Instances, solve => solve(options));
        return new Measurement(outcomes, Stopwatch.GetElapsedTime(start).TotalMilliseconds / outcomes.Length);
    }
}
