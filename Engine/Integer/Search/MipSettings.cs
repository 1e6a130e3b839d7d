namespace Boxstep;

/// <summary>What one search of branch-and-cut is to do.</summary>
/// <param name="Tree">The gap, and the limit on open nodes.</param>
/// <param name="Features">The parts that it may use.</param>
internal sealed record MipSettings(BranchAndBoundOptions Tree, MipFeatures Features)
{
    public SearchEffort Effort { get; init; } = SearchEffort.Brisk;

    /// <summary>Whether it works for another search.</summary>
    public bool IsAuxiliary { get; init; }

    /// <summary>The user's cuts for a point of the relaxation. The program must then not be presolved.</summary>
    public Func<double[], List<Inequality>>? UserCuts { get; init; }

    public bool Uses(MipFeatures feature) => (Features & feature) != 0;

    /// <summary>For a search that this one starts on a smaller program, and that starts none itself.</summary>
    public MipSettings ForAuxiliary() => new(
        Tree, Features & ~(MipFeatures.Neighborhoods | MipFeatures.Components | MipFeatures.TreeCuts))
    {
        IsAuxiliary = true,
        Effort = SearchEffort.Slight,
    };
}
