namespace Boxstep;

/// <summary>How a solve ended. The first three are proved; the others are stops without a proof.</summary>
public enum SolveStatus
{
    /// <summary>A feasible solution and a valid bound agree within the tolerance.</summary>
    Optimal,

    /// <summary>No solution satisfies the constraints.</summary>
    Infeasible,

    /// <summary>Feasible solutions exist, and their objective improves without end.</summary>
    Unbounded,

    /// <summary>The time limit passed.</summary>
    TimeLimit,

    /// <summary>The caller's token was cancelled.</summary>
    Canceled,

    /// <summary>A limit on pivots, oracle calls or nodes was reached.</summary>
    IterationLimit,

    /// <summary>The objective is proved to pass the caller's cutoff, so its exact value was not sought.</summary>
    Cutoff,

    /// <summary>Rounding errors keep the method from making progress or from proving its answer.</summary>
    Stalled,
}
