namespace Boxstep.Tests;

/// <summary>What users' models have, and benchmarks do not.</summary>
public enum Trait
{
    /// <summary>Shortages at 1e5 to 1e9 a unit: unused, used, or used by a hair.</summary>
    Penalties,

    /// <summary>Links x ≤ M y, with M from 1e6 to 1e9.</summary>
    BigM,

    /// <summary>Coefficients such as cos 90°, where a zero was meant.</summary>
    Residue,

    /// <summary>Costs and amounts from hundredths to millions.</summary>
    CentsAndMillions,

    /// <summary>Choices that are barred by a cost of 1e12 to 1e30, and that the optimum does without.</summary>
    BarredChoices,

    /// <summary>All costs in a unit of money that is 1e-10 to 1e9 of the usual one.</summary>
    OtherCurrency,

    /// <summary>Several of the others.</summary>
    Mixed,
}
