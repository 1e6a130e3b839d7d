namespace Boxstep;

/// <summary>The state of a solve after a call of the oracle.</summary>
public readonly record struct BoxstepProgress
{
    /// <summary>The best value of v so far; infinite until a point of Y is found.</summary>
    public double Value { get; internal init; }

    /// <summary>The proved bound on the optimum; infinite until there is one.</summary>
    public double Bound { get; internal init; }

    /// <summary>The value at the centre of the box. It never gets worse.</summary>
    public double CenterValue { get; internal init; }

    /// <summary>How far the box reaches from its centre; 0 before the first box.</summary>
    public double BoxSize { get; internal init; }

    /// <inheritdoc cref="BoxstepStatistics.OracleCalls"/>
    public long OracleCalls { get; internal init; }

    /// <summary>The centres that the box has had.</summary>
    public long Boxes { get; internal init; }
}
