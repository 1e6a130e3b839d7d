namespace Boxstep;

/// <summary>
/// The outcome of one linear program over the network and the resources. <see cref="SolveStatus.Unbounded"/> says only
/// that there is a ray, and not yet that any flow is feasible.
/// </summary>
/// <param name="Status">How the solve ended.</param>
/// <param name="Bound">The proved lower bound.</param>
internal sealed record RelaxedFlow(SolveStatus Status, double Bound)
{
    /// <summary>An end without a bound of the driver's.</summary>
    public RelaxedFlow(SolveStatus status)
        : this(status, status == SolveStatus.Infeasible ? double.PositiveInfinity : double.NegativeInfinity)
    {
    }

    /// <summary>The best feasible flow, if any.</summary>
    public FlowMix? Flow { get; init; }

    /// <summary>The driver's best point, if any.</summary>
    public IReadOnlyList<double>? Point { get; init; }

    /// <summary>The prices of the resources, if they are optimal.</summary>
    public IReadOnlyList<double>? Prices { get; init; }
}
