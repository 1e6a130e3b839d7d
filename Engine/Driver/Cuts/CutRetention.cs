namespace Boxstep;

/// <summary>What becomes of old cuts. The supports at the centre of the box always stay.</summary>
public enum CutRetention
{
    /// <summary>A cut goes when it has had no weight for several rounds.</summary>
    Aging,

    /// <summary>Every box starts afresh (section 4).</summary>
    DiscardAll,

    /// <summary>A new box keeps the cuts that were binding in the last one (section 3).</summary>
    KeepBinding,

    /// <summary>
    /// Once there are <see cref="BoxstepOptions.PoolSize"/> cuts, each new one replaces an old non-basic one
    /// (section 5).
    /// </summary>
    FixedPool,
}
