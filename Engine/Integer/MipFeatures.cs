namespace Boxstep;

/// <summary>The parts of branch-and-cut that can be switched off. No answer depends on any of them.</summary>
[Flags]
internal enum MipFeatures
{
    None = 0,

    BoundTightening = 1 << 0,
    CoefficientTightening = 1 << 1,
    DualFixing = 1 << 2,
    Aggregation = 1 << 3,
    ParallelRows = 1 << 4,
    DominatedColumns = 1 << 5,
    ImpliedIntegers = 1 << 6,
    Probing = 1 << 7,
    Components = 1 << 8,
    CliqueMerging = 1 << 9,
    Presolve = (1 << 10) - 1,

    GomoryCuts = 1 << 10,
    AggregatedRowCuts = 1 << 11,
    CoverCuts = 1 << 12,
    CliqueCuts = 1 << 13,
    ImpliedBoundCuts = 1 << 14,
    ZeroHalfCuts = 1 << 15,
    DicutCuts = 1 << 16,
    Cuts = (1 << 17) - GomoryCuts,

    Rounding = 1 << 17,
    Diving = 1 << 18,
    FeasibilityJump = 1 << 19,
    Neighborhoods = 1 << 20,
    Heuristics = (1 << 21) - Rounding,

    Conflicts = 1 << 21,
    ReducedCostFixing = 1 << 22,
    StrongBranching = 1 << 23,
    Restarts = 1 << 24,
    TreeCuts = 1 << 25,
    All = (1 << 26) - 1,
}
