namespace Boxstep;

/// <summary>
/// A way to choose the next point from the cuts: the box's linear program, a proximal step, its rough form by sweeps,
/// or a subgradient step. <see cref="BoxstepMethod"/> calls the methods in the order in which they stand. Those that
/// return evaluations may ask the oracle about further points.
/// </summary>
internal interface IMaster
{
    /// <summary>What the point that was proposed last is expected to gain over the centre.</summary>
    double PredictedGain { get; }

    /// <summary>Goes on from where the master before it ended.</summary>
    IEnumerable<Evaluation> TakeOver(MasterStart start);

    /// <summary>The next point to evaluate; null if this master has none.</summary>
    double[]? Propose();

    /// <summary>Adds the cuts of the point just evaluated to the model.</summary>
    IEnumerable<Evaluation> AddCuts();

    /// <summary>Decides what kind of step that was, and adapts the length of the next.</summary>
    StepKind Judge();

    /// <summary>Moves the centre, after a serious step.</summary>
    IEnumerable<Evaluation> MoveCenter() => [];

    /// <summary>Leaves the model ready for the next master.</summary>
    MasterStart HandOver();
}

internal enum StepKind
{
    /// <summary>The point has gained enough, and the centre moves.</summary>
    Serious,

    /// <summary>The centre stays, and the new cuts improve the model around it.</summary>
    Null,

    /// <summary>This master can do no more.</summary>
    Last,
}

/// <summary>What one master tells the next.</summary>
/// <param name="Size">How far the first step should reach, if anything is known about that.</param>
/// <param name="Cuts">Which cuts the model still lacks.</param>
/// <param name="PrefersPrimal">
/// Whether the cuts of each component are level near the optimum. Among such ties the primal simplex method is much
/// faster than the dual.
/// </param>
internal readonly record struct MasterStart(double? Size, MissingCuts Cuts, bool PrefersPrimal = false)
{
    /// <summary>The t of the last proximal step, if there was one.</summary>
    public double? Step { get; init; }
}

internal enum MissingCuts
{
    None,

    /// <summary>Those of the point that was evaluated last.</summary>
    OfLastPoint,

    /// <summary>Those of the best point, about which the oracle has to be asked again.</summary>
    OfBestPoint,
}
