namespace Boxstep;

/// <summary>How far a scenario's rows may be violated, where nothing can mend them.</summary>
internal enum ScenarioTolerance
{
    /// <summary>By the simplex method's usual tolerance.</summary>
    Ordinary,

    /// <summary>By rounding error alone.</summary>
    Strict,

    /// <summary>Also by the share of their terms by which the driver may miss a feasibility cut.</summary>
    Lenient,
}
