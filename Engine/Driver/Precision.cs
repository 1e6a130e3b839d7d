namespace Boxstep;

/// <summary>
/// The tolerances that the driver tightens when rounding errors have stalled it. Each is relative to the size of the
/// terms that it is compared with.
/// </summary>
/// <param name="SameNumber">Two numbers this close are one number, computed in two ways.</param>
/// <param name="Feasibility">How far a point may violate a row or a feasibility cut, and still lie in Y.</param>
/// <param name="Balance">A weighted sum of slopes this small is zero: the box does not bind there.</param>
internal sealed record Precision(double SameNumber, double Feasibility, double Balance)
{
    public static Precision Ordinary { get; } =
        new(DriverTolerances.SameNumber, DriverTolerances.Feasibility, DriverTolerances.Balance);

    /// <summary>With these, each local problem is also refined to the last digit, which takes longer.</summary>
    public static Precision Strict { get; } = new(SameNumber: 1e-15, Feasibility: 1e-13, Balance: 1e-13);

    public bool IsStrict => ReferenceEquals(this, Strict);
}
