namespace Boxstep;

/// <summary>The work of one solve of a two-stage problem.</summary>
internal sealed record TwoStageStatistics
{
    public TwoStageStatistics(BoxstepStatistics driver) => Driver = driver;

    /// <summary>
    /// The work of the driver. Each of its oracle calls is one pass over the scenarios, or over the sample that gives
    /// the start.
    /// </summary>
    public BoxstepStatistics Driver { get; }

    /// <summary>How often the simplex solver was called on a scenario.</summary>
    public long ScenarioSolves { get; init; }

    /// <summary>How often a scenario needed no solve, since a known basis was optimal for it.</summary>
    public long ScenariosBunched { get; init; }

    /// <summary>The simplex pivots on scenarios.</summary>
    public long ScenarioPivots { get; init; }

    public TwoStageStatistics Plus(TwoStageStatistics other) => new(Driver.Plus(other.Driver))
    {
        ScenarioSolves = ScenarioSolves + other.ScenarioSolves,
        ScenariosBunched = ScenariosBunched + other.ScenariosBunched,
        ScenarioPivots = ScenarioPivots + other.ScenarioPivots,
    };
}
