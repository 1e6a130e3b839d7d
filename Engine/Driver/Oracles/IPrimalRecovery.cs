namespace Boxstep;

/// <summary>
/// For an oracle of a Lagrangian dual that can mend a nearly feasible primal solution. The weights of the cuts give a
/// feasible one only when the box no longer binds; a mended one often closes the gap well before that.
/// </summary>
public interface IPrimalRecovery
{
    /// <summary>Builds a feasible primal solution from the weights of the last local problem, and keeps it.</summary>
    /// <param name="cuts">The cuts with positive weight. The weights of a component add up to its own weight.</param>
    /// <returns>The solution's objective, which bounds the optimum of v; null if none was found.</returns>
    double? Recover(ReadOnlySpan<WeightedCut> cuts);
}
