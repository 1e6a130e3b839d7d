namespace Boxstep;

/// <summary>
/// Decides when which heuristic runs. The root runs each once. In the tree they take turns, within a share of the
/// search's work that grows with their success. Each starts from the relaxation's optimum, and leaves the bounds and
/// the basis as they were.
/// </summary>
internal sealed class HeuristicSchedule(NodeState state)
{
    /// <summary>
    /// The share of the work that heuristics may take in the tree, without and with constant success.
    /// </summary>
    private const double LeastShare = 0.05, MostShare = 0.5;

    private readonly LockRounding locks = new(state);
    private readonly PropagatedRounding rounding = new(state);
    private readonly Diving diving = new(state);
    private readonly NeighborhoodSearch neighborhoods = new(state);
    private int rootStep;
    private int runs;
    private int successes;
    private long work;
    private long workAtRoot;

    /// <summary>The pivots of the searches that it has started.</summary>
    public long AuxiliaryPivots => neighborhoods.Pivots;

    /// <inheritdoc cref="NeighborhoodSearch.Work"/>
    public long AuxiliaryWork => neighborhoods.Work;

    private bool HasIncumbent => double.IsFinite(state.Solutions.Cutoff);

    private long DiveWork => 100 + state.Program.RowCount + state.Relaxation.Work / 2;

    public void RunBeforeCuts() => Run(MipFeatures.Rounding, rounding.Run);

    /// <summary>Runs the root's next heuristic. False if all have run.</summary>
    public bool TryRunNextAtRoot()
    {
        switch (rootStep++)
        {
            case 0: Run(MipFeatures.Rounding, rounding.Run); break;
            case 1: Run(MipFeatures.Diving, () => diving.Run(DiveWork)); break;
            case 2 when HasIncumbent: break;
            case 2: Run(MipFeatures.FeasibilityJump, () => FeasibilityJump.Run(state)); break;
            case 3: Run(MipFeatures.Neighborhoods, neighborhoods.AroundRelaxation); break;
            case 4: Run(MipFeatures.Neighborhoods, neighborhoods.AroundIncumbent); break;
            default:
                (workAtRoot, work, runs, successes) = (state.Relaxation.Work, 0, 0, 0);
                return false;
        }

        return true;
    }

    public void RunAtNode(List<(int Column, double Value)> fractional, long nodes)
    {
        if (state.Settings.Uses(MipFeatures.Rounding))
            locks.Run(fractional);
        var share = LeastShare + (MostShare - LeastShare) * (successes + (HasIncumbent ? 0.5 : 1.0)) / (runs + 2);
        if (nodes < 10
            || work >= share * (state.Relaxation.Work + neighborhoods.Work - workAtRoot - work) - workAtRoot / 10)
        {
            return;
        }
        if (runs % 2 == 1 && HasIncumbent && state.Settings.Uses(MipFeatures.Neighborhoods))
            Run(MipFeatures.Neighborhoods, neighborhoods.AroundIncumbent);
        else
            Run(MipFeatures.Diving, () => diving.Run(DiveWork));
    }

    private void Run(MipFeatures feature, Action heuristic)
    {
        if (!state.Settings.Uses(feature))
            return;
        var (relaxation, level, cost) = (state.Relaxation, state.Domain.Level, state.Solutions.Incumbent.Cost);
        var before = relaxation.Work + neighborhoods.Work;
        relaxation.SaveCheckpoint();
        heuristic();
        state.Domain.Unwind(level);
        relaxation.ReturnToCheckpoint();
        work += relaxation.Work + neighborhoods.Work - before + 10;
        (runs, successes) = (runs + 1, successes + Branchless.Count(state.Solutions.Incumbent.Cost < cost));
    }
}
