namespace Boxstep;

/// <summary>
/// How a solve ended. The first three are proved; the others are stops without a proof. None is 0, so a status that
/// was never set is not taken for one of them.
/// </summary>
public enum SolveStatus
{
    /// <summary>A feasible solution and a valid bound agree within the tolerance.</summary>
    Optimal = 1,

    /// <summary>No solution satisfies the constraints.</summary>
    Infeasible,

    /// <summary>
    /// Feasible solutions exist, and their objective improves without end. Of a function that only the caller's oracle
    /// or delegates know, it says that the objective still improves beyond the horizon.
    /// </summary>
    Unbounded,

    /// <summary>The time limit passed.</summary>
    TimeLimit,

    /// <summary>The caller's token was cancelled.</summary>
    Canceled,

    /// <summary>A limit on pivots, oracle calls or nodes was reached.</summary>
    IterationLimit,

    /// <summary>The objective, or in a model that seeks prices the bound, has passed the caller's cutoff.</summary>
    Cutoff,

    /// <summary>Rounding errors keep the method from going on or proving its answer, or the oracle gave up.</summary>
    Stalled,
}
