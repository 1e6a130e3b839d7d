namespace Boxstep;

/// <summary>
/// The last remedy for a model that is one linear program: when rounding errors keep its decomposition from a proof,
/// the simplex method solves it whole.
/// </summary>
internal static class WholeProgram
{
    /// <summary>For each entry, row and column: the program, its scaled copy, presolve and the factors.</summary>
    private const long BytesPerNumber = 200;

    /// <summary>Whether a program with so many entries, rows and columns takes at most half of the memory.</summary>
    public static bool Fits(long nonzeros) => nonzeros < int.MaxValue / 4 &&
        nonzeros * BytesPerNumber <= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>Whether the solve has a proof. Otherwise what the decomposition found is still the best.</summary>
    public static bool Settles(SimplexResult whole) =>
        whole.Status is SolveStatus.Optimal or SolveStatus.Infeasible or SolveStatus.Unbounded;

    /// <summary>The work of a decomposition that was finished on the whole program.</summary>
    public static ModelStatistics After(this ModelStatistics work, SimplexResult whole) =>
        work with { SubproblemPivots = work.SubproblemPivots + whole.Statistics.Pivots, SolvedWhole = true };
}
