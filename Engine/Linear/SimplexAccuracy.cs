namespace Boxstep;

/// <summary>How far a simplex solve goes to pass the last check.</summary>
internal enum SimplexAccuracy
{
    /// <summary>The solution passes it, and is refined if it has to be.</summary>
    Checked,

    /// <summary>It only meets the tolerances, for a solver that makes the last check on its own problem.</summary>
    WithinTolerances,

    /// <summary>It is always refined, so that its values and duals are right to the last digit.</summary>
    Refined,
}
