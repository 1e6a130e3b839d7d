namespace Boxstep;

/// <summary>
/// The incumbent as a search on a presolved program sees it. It takes candidates back to the original program and has
/// them verified, and it turns the incumbent into a cutoff. If all objectives are whole steps apart, the cutoff is a
/// step below the incumbent, and bounds are rounded up to a step.
/// </summary>
internal sealed class SolutionKeeper
{
    private const double MostStepsInCost = 1e9;

    /// <summary>A bound may pass an objective that a solution can have by this share of a step, or of itself.</summary>
    private const double StepError = 1e-4, RelativeError = 1e-9;

    private readonly PresolvedProgram presolved;
    private readonly SolutionVerifier verifier;
    private readonly double step;
    private double cutoffOfCost = double.PositiveInfinity;
    private double cutoff = double.PositiveInfinity;

    public SolutionKeeper(PresolvedProgram presolved, SolutionVerifier verifier, Incumbent<double[]> incumbent)
    {
        (this.presolved, this.verifier, Incumbent) = (presolved, verifier, incumbent);
        var program = presolved.Program;
        if (Enumerable.Range(0, program.ColumnCount).All(j => program.IsInteger[j] || program.Cost[j] == 0))
            step = WholeMultiples.Step(program.Cost, MostStepsInCost, MipTolerances.RelativeEquality / 100);
    }

    public Incumbent<double[]> Incumbent { get; set; }

    /// <summary>No solution that costs more is wanted.</summary>
    public double Cutoff
    {
        get
        {
            if (cutoffOfCost == Incumbent.Cost)
                return cutoff;
            (cutoffOfCost, cutoff) = (Incumbent.Cost, Incumbent.Threshold);
            if (step > 0)
            {
                var last = Offset + step * (Math.Ceiling((cutoff - Offset) / step) - 1);
                cutoff = Math.Min(cutoff, last + 2 * Slack(last));
            }
            return cutoff;
        }
    }

    /// <summary>The best solution, in the presolved program's columns; null if there is none.</summary>
    public double[]? Best =>
        Incumbent.Solution is { Length: > 0 } values ? IntegerProgram.Pick(values, presolved.OriginalColumns) : null;

    /// <summary>The constraints that the user has added so far.</summary>
    public IReadOnlyList<Inequality> LazyRows => verifier.LazyRows;

    private double Offset => presolved.Program.Constant;

    /// <summary>The least cost that a solution can have, given a bound on it.</summary>
    public double Round(double bound) => step > 0 && double.IsFinite(bound)
        ? Math.Max(bound, Offset + step * Math.Ceiling((bound - Slack(bound) - Offset) / step))
        : bound;

    /// <summary>Lets the search's bound cover whatever is left out for costing more than the cutoff.</summary>
    public void LeaveOutBeyondCutoff() => Incumbent.Discard(Math.Max(Round(Cutoff), Incumbent.Threshold));

    /// <summary>Offers a point of the presolved program whose integers are nearly whole.</summary>
    /// <returns>
    /// The cost of the solution that it gave; infinity if those integers have none; and NaN if that is not known.
    /// </returns>
    public double Submit(double[] point, CancellationToken token, bool completes = false)
    {
        var rounded = (double[])point.Clone();
        for (var j = 0; j < rounded.Length; j++)
            rounded[j] = presolved.Program.IsInteger[j] ? Math.Round(rounded[j]) : rounded[j];
        var values = presolved.Postsolve(rounded);
        var status = verifier.Verify(values, completes, token);
        if (status != SolveStatus.Optimal)
            return status == SolveStatus.Infeasible ? double.PositiveInfinity : double.NaN;
        var cost = verifier.CostOf(values);
        Incumbent.Offer(values, cost);
        return cost;
    }

    private double Slack(double cost) =>
        Math.Max(StepError * step, RelativeError * (Math.Abs(cost) + Math.Abs(Offset)));
}
