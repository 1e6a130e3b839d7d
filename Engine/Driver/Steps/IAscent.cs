namespace Boxstep;

/// <summary>Steps before the first box, which solve no linear program (section 7).</summary>
internal interface IAscent
{
    /// <summary>How far the last steps went: a size for the first box, unless it is 0.</summary>
    double Spread { get; }

    /// <summary>
    /// The points to evaluate, going on from the feasible one just evaluated. The cuts worth keeping go to the model.
    /// </summary>
    IEnumerable<Evaluation> Points();
}
