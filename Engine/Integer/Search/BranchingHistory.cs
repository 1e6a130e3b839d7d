namespace Boxstep;

/// <summary>
/// What raising each literal's bound has led to so far. Above all that is the pseudo-cost, the mean rise of the
/// objective for each unit moved (Bénichou and others, 1971). Conflicts, infeasibility and the number of deductions
/// break ties, as in the hybrid rule of Achterberg and Berthold (2009).
/// </summary>
internal sealed class BranchingHistory(int columnCount)
{
    private const double ConflictWeight = 1e-2, TieWeight = 1e-4;

    /// <summary>Each conflict counts for this much more than the one before.</summary>
    private const double ConflictGrowth = 1.02;

    /// <summary>
    /// A rise counts as at least this share of the mean, so that a zero does not hide the other side.
    /// </summary>
    private const double LeastShare = 1e-6;

    private readonly Record[] records = new Record[2 * columnCount];
    private readonly List<(int Literal, Record Record)> unshared = [];
    private Record total;
    private double conflictUnit = 1;

    /// <summary>Whether it keeps its observations for <see cref="TakeObservations"/>.</summary>
    public bool IsShared { get; set; }

    /// <summary>How often the literal's pseudo-cost has been observed.</summary>
    public double Observations(int literal) => records[literal].Gains + records[literal].Failures;

    /// <summary>A literal that has no history is taken to be like the others.</summary>
    public double PseudoCost(int literal) => records[literal].Gains > 0 ? records[literal].MeanGain : total.MeanGain;

    public void AddGain(int literal, double gainPerUnit) =>
        Observe(literal, new Record { GainSum = Math.Max(0, gainPerUnit), Gains = 1 });

    public void AddFailure(int literal) => Observe(literal, new Record { Failures = 1 });

    public void AddDeductions(int literal, int count) =>
        Observe(literal, new Record { DeductionSum = count, Trials = 1 });

    public void AddConflict(BoundChange[] conflict)
    {
        foreach (var change in conflict)
            Add(change.Literal, new Record { Conflicts = conflictUnit });
        if ((conflictUnit *= ConflictGrowth) < 1e6)
            return;
        foreach (ref var record in records.AsSpan())
            record.Conflicts /= conflictUnit;
        (total.Conflicts, conflictUnit) = (total.Conflicts / conflictUnit, 1);
    }

    /// <summary>
    /// The merit of branching on a column, given the rises that its two children are expected to have.
    /// </summary>
    public double Score(int column, double downGain, double upGain)
    {
        ref readonly var up = ref records[2 * column];
        ref readonly var down = ref records[2 * column + 1];
        return Merit(downGain, upGain, total.MeanGain)
            + ConflictWeight * Merit(down.Conflicts, up.Conflicts, total.Conflicts / records.Length)
            + TieWeight * Merit(down.FailureRate, up.FailureRate, total.FailureRate)
            + TieWeight * Merit(down.MeanDeductions, up.MeanDeductions, total.MeanDeductions);
    }

    /// <summary>Takes over what another history knows, as at most a few observations of each literal.</summary>
    /// <param name="source">The history of an earlier program.</param>
    /// <param name="columns">That program's number of each column; −1 if it did not have it.</param>
    /// <param name="mostObservations">The weight of the old knowledge.</param>
    public void Inherit(BranchingHistory source, int[] columns, double mostObservations)
    {
        for (var literal = 0; literal < records.Length; literal++)
        {
            if (columns[literal >> 1] < 0)
                continue;
            var old = source.records[2 * columns[literal >> 1] + (literal & 1)];
            var share = Math.Min(1, mostObservations / Math.Max(1, old.Gains));
            Add(literal, old.Times(share) with { Conflicts = old.Conflicts / source.conflictUnit });
        }
    }

    /// <summary>Takes what another history of this program has observed since the last call.</summary>
    public void TakeObservations(BranchingHistory other)
    {
        foreach (var (literal, record) in other.unshared)
            Add(literal, record);
        other.unshared.Clear();
    }

    private static double Merit(double down, double up, double mean)
    {
        if (!(mean > 0))
            return down * up > 0 ? 1 : 0;
        var product = Math.Max(down / mean, LeastShare) * Math.Max(up / mean, LeastShare);
        return 1 - 1 / (1 + product);
    }

    private void Observe(int literal, in Record record)
    {
        Add(literal, record);
        if (IsShared)
            unshared.Add((literal, record));
    }

    private void Add(int literal, in Record more) =>
        (records[literal], total) = (records[literal].Plus(more), total.Plus(more));

    private record struct Record(
        double GainSum, double Gains, double Failures, double DeductionSum, double Trials, double Conflicts)
    {
        public readonly double MeanGain => Gains > 0 ? GainSum / Gains : 0;

        public readonly double FailureRate => Failures > 0 ? Failures / (Failures + Gains) : 0;

        public readonly double MeanDeductions => Trials > 0 ? DeductionSum / Trials : 0;

        public readonly Record Plus(in Record other) => new(
            GainSum + other.GainSum, Gains + other.Gains, Failures + other.Failures, DeductionSum + other.DeductionSum,
            Trials + other.Trials, Conflicts + other.Conflicts);

        public readonly Record Times(double share) => new(
            share * GainSum, share * Gains, share * Failures, share * DeductionSum, share * Trials, share * Conflicts);
    }
}
