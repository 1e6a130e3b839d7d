namespace Boxstep;

/// <summary>The state of a solve of a <see cref="MipSolver"/>.</summary>
public readonly record struct MipProgress
{
    /// <summary>The objective of the best solution so far; the worst infinity until there is one.</summary>
    public double Objective { get; internal init; }

    /// <summary>The proved bound on the optimum; infinite until there is one.</summary>
    public double Bound { get; internal init; }

    /// <inheritdoc cref="MipResult.Gap"/>
    public double Gap => RelativeGap.Between(Objective, Bound);

    /// <summary>The nodes evaluated in this solve.</summary>
    public long Nodes { get; internal init; }
}
