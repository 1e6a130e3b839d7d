namespace Boxstep;

/// <summary>
/// What a search on one program passes on to the search on the next: after a restart, or after the user's edit.
/// </summary>
/// <param name="Columns">The basis status of each column of the next program, before its presolve.</param>
/// <param name="Rows">That of each row.</param>
/// <param name="History">The branching history.</param>
/// <param name="HistoryColumns">For each column of the next program, its number in that history, or −1.</param>
internal sealed record SearchHints(
    BasisStatus[] Columns, BasisStatus[] Rows, BranchingHistory History, int[] HistoryColumns)
{
    /// <summary>Old pseudo-costs count as at most so many observations, so that new ones soon outweigh them.</summary>
    private const double MostObservations = 3;

    /// <summary>The basis may have the wrong size after presolve, which the factorisation repairs.</summary>
    public void ApplyTo(NodeState state, PresolvedProgram presolved)
    {
        state.History.Inherit(History, IntegerProgram.Pick(HistoryColumns, presolved.Columns), MostObservations);
        state.Relaxation.LoadBasis(new LpBasis(
            [.. IntegerProgram.Pick(Columns, presolved.Columns), .. IntegerProgram.Pick(Rows, presolved.Rows)], []));
    }
}
