namespace Boxstep;

/// <summary>
/// Chooses the basis from which each scenario of a lane is solved: its own from an earlier x, or the one that the
/// solver holds from the scenario before. The first is better once x moves less than the scenarios differ, although it
/// has to be factorised. Each pass starts with the first, and keeps to it as long as it saves pivots.
/// </summary>
internal sealed class ScenarioStarts(Subproblem solver, int first, int end)
{
    /// <summary>Loading a basis takes about as long as so many pivots.</summary>
    private const double LoadingCost = 2;

    /// <summary>Earlier passes count as at most so many solves in the mean cost of a neighbour's basis.</summary>
    private const double Memory = 16;

    private readonly SimplexState?[] bases = new SimplexState?[end - first];
    private (double Pivots, double Solves) fromNeighbour;
    private double saved;
    private bool wasLoaded;

    private double NeighbourCost => fromNeighbour.Pivots / Math.Max(1, fromNeighbour.Solves);

    public void BeginPass()
    {
        saved = NeighbourCost - LoadingCost;
        if (fromNeighbour.Solves > Memory)
            fromNeighbour = (Memory * NeighbourCost, Memory);
    }

    public void Before(int scenario)
    {
        wasLoaded = saved > 0 && bases[scenario - first] is not null;
        if (wasLoaded)
            solver.RestoreState(bases[scenario - first]!);
    }

    public void After(int scenario, long pivots)
    {
        if (wasLoaded)
            saved += NeighbourCost - LoadingCost - pivots;
        else if (scenario > first)
            fromNeighbour = (fromNeighbour.Pivots + pivots, fromNeighbour.Solves + 1);
        if (NeighbourCost > LoadingCost)
            bases[scenario - first] = solver.SaveState(bases[scenario - first]);
    }
}
