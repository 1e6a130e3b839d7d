namespace Boxstep;

/// <summary>
/// The function at one point: the cuts that the oracle wrote, and what follows from them. All values are those of
/// the maximised function, sign × v.
/// </summary>
internal sealed class Evaluation
{
    /// <summary>The share of a step's predicted gain that the errors of all components together may have.</summary>
    private const double ErrorShare = 0.25;

    private readonly BoxstepProblem problem;
    private readonly double[] weights;
    private readonly (int Batch, int Entry)[] supports;
    private double explicitValue;

    /// <summary>The <see cref="SureValues"/>, if an answer at this point was inexact.</summary>
    private double[]? inexactValues;

    /// <param name="problem">The explicit part of the function.</param>
    /// <param name="weights">The weights of the components.</param>
    /// <param name="batchCount">Among how many batches the subproblems are spread, in order.</param>
    public Evaluation(BoxstepProblem problem, double[] weights, int batchCount)
    {
        this.problem = problem;
        this.weights = weights;
        Point = new double[problem.Dimension];
        Batches = new CutBatch[batchCount];
        for (var b = 0; b < batchCount; b++)
            Batches[b] = new CutBatch();
        ComponentValues = new double[weights.Length];
        supports = new (int, int)[weights.Length];
    }

    /// <summary>+1 while v is maximised, -1 while it is minimised.</summary>
    public double Sign { get; set; } = 1;

    /// <summary>The tolerances of the present solve.</summary>
    public Precision Precision { get; set; } = Precision.Ordinary;

    public double[] Point { get; }

    public CutBatch[] Batches { get; }

    /// <summary>Whether the oracle may replace the point by a better one.</summary>
    public bool MayImprove { get; private set; }

    /// <summary>Whether the explicit rows and components allow the point, so that the oracle has to be asked.</summary>
    public bool NeedsOracle => explicitValue > double.NegativeInfinity;

    /// <summary>
    /// The value at the point by the cuts, once the evaluation is complete; -∞ outside Y. After an inexact answer it
    /// may be too high.
    /// </summary>
    public double Value { get; private set; } = double.NegativeInfinity;

    /// <summary>A value that the function reaches at the point for sure.</summary>
    public double SureValue { get; private set; }

    /// <summary>Whether some component's cuts may not touch it.</summary>
    public bool IsInexact => inexactValues is not null;

    /// <summary>Whether the oracle has been allowed an error in this round.</summary>
    public bool IsRough => Batches[0].Accuracy > 0;

    /// <summary>
    /// Whether this is the second round at the point, for the answers that were inexact in the first.
    /// </summary>
    public bool IsRepeated { get; private set; }

    /// <summary>Whether the evaluation is complete, and the point lies in Y.</summary>
    public bool IsFeasible => Value > double.NegativeInfinity;

    /// <summary>Each component's tightest cut at the point, unweighted; +∞ for one that got no cut.</summary>
    public double[] ComponentValues { get; }

    /// <summary>What each component reaches at the point for sure.</summary>
    public double[] SureValues => inexactValues ?? ComponentValues;

    public bool HasGivenUp => Array.Exists(Batches, batch => batch.HasGivenUp);

    /// <summary>The tightest bound that the oracle reported here.</summary>
    public double Bound { get; private set; }

    /// <summary>A writer that fills one of the batches, at this point and at later ones.</summary>
    public CutWriter WriterOf(int batch) => new(Batches[batch], Point, weights.Length);

    /// <summary>Moves to a point, brought within the bounds, and evaluates the explicit part there.</summary>
    /// <param name="point">The point.</param>
    /// <param name="mayImprove">Whether the oracle may replace it by a better one.</param>
    /// <param name="predictedGain">What the step is expected to gain, if a rough answer may do.</param>
    public Evaluation At(ReadOnlySpan<double> point, bool mayImprove, double predictedGain = 0)
    {
        var (lower, upper) = (problem.Lower, problem.Upper);
        for (var i = 0; i < Point.Length; i++)
            Point[i] = point[i] < lower[i] ? lower[i] : point[i] > upper[i] ? upper[i] : point[i];
        var accuracy = ErrorShare * predictedGain / (predictedGain > 0 ? weights.Sum() : 1);
        foreach (var batch in Batches)
        {
            batch.Clear(Sign);
            batch.BeginRound(accuracy is > 0 and < double.PositiveInfinity ? accuracy : 0);
        }

        (MayImprove, IsRepeated, inexactValues) = (mayImprove, false, null);
        Value = SureValue = double.NegativeInfinity;
        explicitValue = problem.Parts.Count == 0 ? 0 : ExplicitValue([]);
        return this;
    }

    /// <summary>Stays at the point and keeps its cuts, for the oracle's best answers.</summary>
    public void Repeat()
    {
        foreach (var batch in Batches)
            batch.BeginRound(accuracy: 0);
        IsRepeated = true;
        Value = SureValue = double.NegativeInfinity;
    }

    /// <summary>
    /// Lowers the value to what the method is to go by, when the answers are too rough to move the centre.
    /// </summary>
    public void LimitValue(double limit) => Value = Math.Min(Value, limit);

    /// <summary>Draws the conclusions from what the oracle wrote.</summary>
    /// <exception cref="InvalidOperationException">
    /// The oracle left a component out, or the point outside its bounds.
    /// </exception>
    public void Complete()
    {
        var (hasFeasibilityCut, violatesCut) = Collect();
        if (IsRepeated || Array.Exists(Batches, batch => batch.Inexact.Count > 0))
            inexactValues = InexactAnswers.SureValues(this, earlier: inexactValues);
        if (!NeedsOracle)
            return;
        if (MayImprove)
            CheckPoint();

        var (sum, magnitude) = (0.0, 0.0);
        for (var k = 0; k < weights.Length; k++)
        {
            sum += weights[k] * ComponentValues[k];
            magnitude += Math.Abs(weights[k] * ComponentValues[k]);
        }
        if (violatesCut || (hasFeasibilityCut && !double.IsFinite(sum)))
            return;
        if (!double.IsFinite(sum))
        {
            throw new InvalidOperationException(
                $"The oracle reported neither a support of component " +
                $"{Array.IndexOf(ComponentValues, double.PositiveInfinity)} nor a feasibility cut.");
        }

        var linear = problem.Constant;
        for (var i = 0; i < Point.Length; i++)
        {
            linear += problem.Linear[i] * Point[i];
            magnitude += Math.Abs(problem.Linear[i] * Point[i]);
        }
        Value = sum + Sign * linear + (MayImprove ? ExplicitValue([]) : explicitValue);
        Value = SureValue = DriverTolerances.LessCancellationError(Value, magnitude);
        for (var k = 0; k < inexactValues?.Length; k++)
            SureValue -= weights[k] > 0 ? weights[k] * (ComponentValues[k] - inexactValues[k]) : 0;
    }

    /// <summary>Whether this entry is the one that gives its component's value.</summary>
    public bool IsSupport(int component, int batch, int entry) => supports[component] == (batch, entry);

    /// <summary>The cut that gives a component's value, at a feasible point.</summary>
    public Affine SupportOf(int component)
    {
        var (batch, entry) = supports[component];
        return Batches[batch].FunctionOf(Batches[batch].Entries[entry]);
    }

    /// <summary>The number of coordinates that lie strictly between their bounds.</summary>
    public int CountOffBounds()
    {
        var count = 0;
        for (var i = 0; i < Point.Length; i++)
            count += Point[i] > problem.Lower[i] && Point[i] < problem.Upper[i] ? 1 : 0;
        return count;
    }

    /// <summary>A subgradient of the whole function, at a feasible point.</summary>
    public void GetSubgradient(Span<double> slope)
    {
        for (var i = 0; i < slope.Length; i++)
            slope[i] = Sign * problem.Linear[i];
        ExplicitValue(slope);
        for (var k = 0; k < supports.Length; k++)
        {
            var batch = Batches[supports[k].Batch];
            ref readonly var support = ref batch.Entries[supports[k].Entry];
            if (support.Length > 0)
                batch.FunctionOf(support).AddSlopeTo(slope, weights[k]);
        }
    }

    /// <summary>
    /// Writes this evaluation into one with a single component, whose cut is the weighted sum of the supports and
    /// has them as its solution.
    /// </summary>
    public void SumInto(Evaluation single)
    {
        var (target, magnitude) = (single.WriterOf(0), 0.0);
        (single.Sign, single.Precision) = (Sign, Precision);
        single.At(Point, mayImprove: false);
        foreach (var batch in Batches)
        {
            foreach (ref readonly var entry in batch.Entries)
            {
                if (entry.Component != Cut.Feasibility)
                    continue;
                var cut = batch.FunctionOf(entry);
                target.AddFeasibilityCut(entry.Constant, cut.Coordinates, cut.Slope, batch.SolutionOf(entry));
            }
        }
        if (IsFeasible)
        {
            var (constant, slope, parts) = (0.0, new double[Point.Length], new WeightedCut[supports.Length]);
            for (var k = 0; k < supports.Length; k++)
            {
                var batch = Batches[supports[k].Batch];
                parts[k] = new WeightedCut(batch.Keep(batch.Entries[supports[k].Entry]), weights[k]);
                parts[k].Cut.Function.AddSlopeTo(slope, Sign * weights[k]);
                constant += weights[k] * parts[k].Cut.Constant;
                magnitude += weights[k] * parts[k].Cut.Function.MagnitudeAt(Point);
            }
            target.AddCut(0, constant, slope, new SummedCuts(parts));
        }
        single.Collect();

        // The slopes may cancel in the sum, while its value keeps the errors of the parts and of their intercepts.
        ref var value = ref single.ComponentValues[0];
        value = IsFeasible ? DriverTolerances.LessCancellationError(value, 4 * magnitude) : value;
        (single.Value, single.inexactValues) = (Value, IsInexact ? [double.NegativeInfinity] : null);
    }

    private (bool HasFeasibilityCut, bool ViolatesCut) Collect()
    {
        var (hasFeasibilityCut, violatesCut) = (false, false);
        Array.Fill(ComponentValues, double.PositiveInfinity);
        Bound = double.PositiveInfinity;
        for (var b = 0; b < Batches.Length; b++)
        {
            Bound = Math.Min(Bound, Batches[b].Bound);
            var entries = Batches[b].Entries;
            for (var e = 0; e < entries.Length; e++)
            {
                ref readonly var entry = ref entries[e];
                if (entry.Component == Cut.Feasibility)
                {
                    hasFeasibilityCut = true;
                    violatesCut |= entry.Value < 0 &&
                        -entry.Value > Precision.Feasibility * Batches[b].FunctionOf(entry).MagnitudeAt(Point);
                }
                else if (entry.Value < ComponentValues[entry.Component])
                {
                    ComponentValues[entry.Component] = entry.Value;
                    supports[entry.Component] = (b, e);
                }
            }
        }
        return (hasFeasibilityCut, violatesCut);
    }

    private double ExplicitValue(Span<double> slope)
    {
        var sum = 0.0;
        for (var p = 0; p < problem.Parts.Count && sum > double.NegativeInfinity; p++)
            sum += problem.Parts[p].Evaluate(Point, slope, Precision);
        return sum;
    }

    private void CheckPoint()
    {
        for (var i = 0; i < Point.Length; i++)
        {
            if (!(Point[i] >= problem.Lower[i] && Point[i] <= problem.Upper[i] && double.IsFinite(Point[i])))
                throw new InvalidOperationException($"The oracle moved coordinate {i} of the point out of its bounds.");
        }
    }
}
