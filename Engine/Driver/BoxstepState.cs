namespace Boxstep;

/// <summary>
/// Where a <see cref="BoxstepDriver"/> has got to: its best point, its box or its proximal step, and its cuts. It holds
/// nothing of the <see cref="BoxstepProblem"/>. It is immutable, and shares the solutions behind the cuts.
/// </summary>
public sealed class BoxstepState
{
    internal BoxstepState(double[] point) => Point = point.AsReadOnly();

    /// <summary>The best point so far; without one, the last that was tried.</summary>
    public IReadOnlyList<double> Point { get; }

    /// <summary>The number of cuts.</summary>
    public int CutCount => Cuts.Length;

    internal Sense Sense { get; init; }

    internal int ComponentCount { get; init; }

    /// <summary>The size of the box; null if no box was the master.</summary>
    internal double? BoxSize { get; init; }

    /// <inheritdoc cref="OuterModel.LastStep"/>
    internal double? Step { get; init; }

    /// <summary>The units of the box and the step, if they were learnt.</summary>
    internal double[]? Scales { get; init; }

    /// <summary>The components' weights in the cuts, under <see cref="BoxstepOptions.SingleCut"/>.</summary>
    internal double[]? SummedWeights { get; init; }

    /// <summary>Each cut with its last weight, and the rounds since it had any.</summary>
    internal (Cut Cut, double Weight, int Age)[] Cuts { get; init; } = [];
}
