namespace Boxstep;

/// <summary>
/// Fixes most integers, and searches what is left by branch-and-cut with a limit on nodes. RENS fixes those that are
/// whole in the relaxation (Berthold, 2014), and RINS those on which it agrees with the incumbent (Danna, Rothberg and
/// Le Pape, 2005).
/// </summary>
internal sealed class NeighborhoodSearch(NodeState state)
{
    /// <summary>With a smaller share of the integers fixed, the search would be about as hard as the whole.</summary>
    private const double LeastFixedShare = 0.5;

    private const int NodeLimit = 200;

    /// <summary>Copying and presolving count as so many pivots.</summary>
    private const int WorkPerSearch = 300;

    /// <summary>The hashes of the fixings that have been searched.</summary>
    private readonly HashSet<long> searched = [];

    public long Pivots { get; private set; }

    /// <summary>In pivots of the whole relaxation.</summary>
    public long Work { get; private set; }

    public void AroundRelaxation()
    {
        var point = state.Relaxation.Point();
        Search(column => (
            Math.Floor(point[column] + MipTolerances.Integrality),
            Math.Ceiling(point[column] - MipTolerances.Integrality)));
    }

    public void AroundIncumbent()
    {
        if (state.Solutions.Best is not { } best)
            return;
        var point = state.Relaxation.Point();
        Search(column => Math.Abs(point[column] - best[column]) <= MipTolerances.Integrality
            ? (Math.Round(best[column]), Math.Round(best[column]))
            : (double.NegativeInfinity, double.PositiveInfinity));
    }

    private void Search(Func<int, (double Lower, double Upper)> rangeOf)
    {
        var (domain, free, open, hash) = (state.Domain, 0, 0, 0L);
        foreach (var column in state.Integers)
        {
            var (lower, upper) = rangeOf(column);
            open += Branchless.Count(domain.GlobalLower(column) < domain.GlobalUpper(column));
            free += Branchless.Count(lower < upper);
            hash += lower < upper ? 0 : TermHash.Of(column, lower + 0.0);
        }

        if (free > (1 - LeastFixedShare) * open || !searched.Add(hash))
            return;
        var program = state.Program.Copy([]);
        foreach (var column in state.Integers)
        {
            var (lower, upper) = rangeOf(column);
            program.Lower[column] = Math.Clamp(lower, domain.GlobalLower(column), domain.GlobalUpper(column));
            program.Upper[column] = Math.Clamp(upper, domain.GlobalLower(column), domain.GlobalUpper(column));
        }

        var (result, pivots) = MipSearch.RunAuxiliary(
            program, state.Settings.ForAuxiliary(), state.Solutions.Incumbent.Cost, NodeLimit, state.Token);
        (Pivots, Work) = (Pivots + pivots, Work + WorkPerSearch + pivots / 2 + result.Nodes);
        if (result.HasSolution && result.Solution.Length > 0)
            state.Submit(result.Solution);
    }
}
