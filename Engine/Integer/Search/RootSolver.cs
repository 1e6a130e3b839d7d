namespace Boxstep;

/// <summary>
/// The work that only the root gets: rounds of cuts for as long as they raise the bound, and the heuristics that find a
/// first solution. If that fixes many integers, the program is worth presolving again.
/// </summary>
/// <param name="solver">The solver of the nodes.</param>
/// <param name="onBound">Told the bound after each round.</param>
internal sealed class RootSolver(NodeSolver solver, Action<double> onBound)
{
    /// <summary>The gain of so many rounds together tells whether cutting has stalled.</summary>
    private const int StallRounds = 3;


    /// <summary>The share of the integers that have to be fixed for a restart.</summary>
    private const double RestartShare = 0.15;

    private readonly NodeState state = solver.State;
    private readonly List<(int Column, double Value)> fractional = [];
    private readonly List<double> bounds = [];
    private bool hasCut;

    /// <summary>The best bound so far.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The optimal basis before any cut; null until there is one.</summary>
    public LpBasis? FirstBasis { get; private set; }

    /// <summary>The basis at which the root's work ended.</summary>
    public LpBasis? LastBasis { get; private set; }

    public bool WantsRestart => state.Settings.Uses(MipFeatures.Restarts)
        && state.Domain.FixedIntegerCount > RestartShare * state.Integers.Length;

    /// <returns>Optimal if the root is still open, and otherwise how its relaxation ended.</returns>
    public SolveStatus Run()
    {
        var status = Solve();
        FirstBasis ??= status == SolveStatus.Optimal ? state.Relaxation.SaveBasis() : null;
        if (IsOpen(status))
        {
            solver.Heuristics.RunBeforeCuts();
            status = Solve();
        }

        while (IsOpen(status) && !WantsRestart && !hasCut)
        {
            bounds.Add(state.Relaxation.Bound);
            onBound(Bound);
            hasCut = HasStalled() || !(solver.Separation.TryUserCuts() || solver.Separation.TryCut());
            status = Solve();
            if (status != SolveStatus.Optimal)
                break;
            state.Relaxation.Rows.AgeCuts();
            solver.Separation.RetireCuts(hasCut ? 0 : 2);
        }

        while (IsOpen(status) && !WantsRestart && solver.Heuristics.TryRunNextAtRoot())
            status = Solve();
        LastBasis = state.Relaxation.SaveBasis();
        return status;
    }

    private bool IsOpen(SolveStatus status) => status == SolveStatus.Optimal && fractional.Count > 0;

    private bool HasStalled() => bounds.Count > state.Settings.Effort.MostRounds
        || (bounds.Count > StallRounds && bounds[^1] - bounds[^(StallRounds + 1)]
            <= state.Settings.Effort.StallShare * (bounds[^1] - bounds[0])
                + MipTolerances.DataError * Math.Abs(bounds[^1]));

    private SolveStatus Solve()
    {
        state.TakeLazyRows();
        solver.Fixing.ApplyGlobally();
        state.Domain.BacktrackTo(0);
        var status = state.Propagate() ? state.Solve() : SolveStatus.Infeasible;
        if (status != SolveStatus.Optimal)
            return status;
        Bound = Math.Max(Bound, state.Solutions.Round(state.Relaxation.Bound));
        state.Relaxation.ListFractional(fractional);
        solver.Fixing.RememberRoot();
        solver.Fixing.ApplyGlobally();
        return state.Propagate() && state.Relaxation.IsWithinDomain() ? status : Solve();
    }
}
