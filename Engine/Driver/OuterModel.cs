namespace Boxstep;

/// <summary>
/// The outer approximation of the function, with its local problem: what one solve can leave to the next.
/// </summary>
internal sealed class OuterModel
{
    private readonly BoxstepProblem problem;
    private readonly double sign;
    private readonly Evaluation? summed;
    private readonly double[]? summedWeights;
    private LocalProblem? local;
    private long earlierPivots;

    public OuterModel(BoxstepProblem problem, double sign, bool singleCut)
    {
        (this.problem, this.sign) = (problem, sign);
        Bundle = new Bundle(problem.Dimension, singleCut ? [1] : problem.Weights);
        summed = singleCut ? new Evaluation(problem, Bundle.Weights, 1) : null;
        summedWeights = singleCut ? [.. problem.Weights] : null;
    }

    public Bundle Bundle { get; }

    public bool HasBasis => local is not null;

    public long Pivots => earlierPivots + (local?.Pivots ?? 0);

    /// <summary>Whether the cuts have the form that a new solve needs.</summary>
    public bool Suits(double sign, bool singleCut) =>
        sign == this.sign && (singleCut ? summedWeights?.SequenceEqual(problem.Weights) == true : summed is null);

    /// <summary>The local problem. It is built around the given point, unless there is one of that precision.</summary>
    public LocalProblem LocalProblemAt(ReadOnlySpan<double> anchor, Precision precision)
    {
        if (local is not null && local.Precision != precision)
            DiscardLocalProblem();
        return local ??= new LocalProblem(problem, Bundle, sign, anchor, precision);
    }

    /// <summary>Drops the local problem with its basis, its scaling and its anchor. The cuts stay.</summary>
    public void DiscardLocalProblem()
    {
        (earlierPivots, local) = (Pivots, null);
        Bundle.ForgetColumns();
    }

    /// <inheritdoc cref="Bundle.Admit"/>
    public bool Admit(Evaluation evaluation, BoxstepOptions options, bool takesAll = false)
    {
        if (summed is not null)
            evaluation.SumInto(summed);
        return Bundle.Admit(summed ?? evaluation, options, takesAll);
    }

    /// <summary>Gets ready for a changed function, with the cuts that hold for it too.</summary>
    public void Keep(Func<Cut, bool>? stillHolds)
    {
        Bundle.ForgetValues();
        if (stillHolds is not null)
        {
            Bundle.Drop(held => held.Cut.Solution is SummedCuts sum
                ? !sum.Parts.All(part => stillHolds(part.Cut))
                : !stillHolds(held.Cut));
        }
    }
}
