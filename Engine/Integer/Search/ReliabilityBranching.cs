namespace Boxstep;

/// <summary>
/// Chooses the column to branch on by pseudo-costs. Where those rest on too few observations, it tries both children
/// for a few pivots first (Achterberg, Koch and Martin, 2005). A child that proves empty leaves a bound instead.
/// </summary>
internal sealed class ReliabilityBranching(NodeState state)
{
    /// <summary>Beyond their free work, trials may take this share of all other work.</summary>
    private const double WorkShare = 0.5;

    private readonly SearchEffort effort = state.Settings.Effort;
    private readonly List<(double Rank, int Column, double Value)> candidates = [];
    private bool hasCheckpoint;

    /// <summary>The relaxation's work that went into trials.</summary>
    public long Work { get; private set; }

    private bool MayTry => state.Settings.Uses(MipFeatures.StrongBranching)
        && Work < effort.FreeTrialWork + WorkShare * (state.Relaxation.Work - Work);

    /// <summary>Chooses at an optimum of the relaxation, and leaves the relaxation there.</summary>
    public BranchingChoice Choose(List<(int Column, double Value)> fractional, double bound)
    {
        var history = state.History;
        candidates.Clear();
        foreach (var (column, value) in fractional)
        {
            var fraction = value - Math.Floor(value);
            var (down, up) =
                (fraction * history.PseudoCost(2 * column + 1), (1 - fraction) * history.PseudoCost(2 * column));
            candidates.Add((-history.Score(column, down, up) - 1e-15 * fraction * (1 - fraction), column, value));
        }

        candidates.Sort();
        hasCheckpoint = false;
        var (best, bestScore, misses) = (default(BranchingChoice), double.NegativeInfinity, 0);
        foreach (var (rank, column, value) in candidates)
        {
            var (choice, score) = (new BranchingChoice(column, value, bound, bound), -rank);
            var isReliable =
                Math.Min(history.Observations(2 * column), history.Observations(2 * column + 1)) >= effort.Reliable;
            if (!isReliable && MayTry)
            {
                choice = TryBoth(choice, bound);
                if (choice.IsDecided)
                    return choice;
                score = history.Score(column, choice.DownBound - bound, choice.UpBound - bound);
            }

            (best, bestScore, misses) = score > bestScore ? (choice, score, 0) : (best, bestScore, misses + 1);
            if (misses >= effort.Lookahead)
                break;
        }

        return best;
    }

    private BranchingChoice TryBoth(BranchingChoice choice, double bound)
    {
        if (!hasCheckpoint)
            state.Relaxation.SaveCheckpoint();
        hasCheckpoint = true;
        var before = state.Relaxation.Work;
        choice = choice with { UpBound = Try(choice.Up, choice.Up.Value - choice.Value, bound) };
        if (!choice.IsDecided)
            choice = choice with { DownBound = Try(choice.Down, choice.Value + choice.Down.Value, bound) };
        Work += state.Relaxation.Work - before;
        return choice;
    }

    /// <returns>The child's bound; infinite if it holds no wanted solution.</returns>
    private double Try(BoundChange change, double distance, double bound)
    {
        var (domain, relaxation, history) = (state.Domain, state.Relaxation, state.History);
        var (level, start) = (domain.Level, domain.TrailLength);
        var isSolved = state.Descend(change);
        history.AddDeductions(change.Literal, domain.TrailLength - start);
        var status = isSolved ? state.Try(effort.PivotsPerTrial) : SolveStatus.Infeasible;
        var childBound = status == SolveStatus.IterationLimit
            ? Math.Max(bound, relaxation.Bound)
            : double.PositiveInfinity;
        if (status != SolveStatus.Infeasible)
            history.AddGain(change.Literal, (relaxation.Bound - bound) / distance);
        if (status != SolveStatus.IterationLimit)
            history.AddFailure(change.Literal);
        else if (relaxation.IsTrialFeasible && !relaxation.HasFractional())
            state.Submit(relaxation.Point());
        domain.Unwind(level);
        if (isSolved)
            relaxation.ReturnToCheckpoint();
        return childBound;
    }
}

/// <summary>A column to branch on, its value, and what is known of the bounds of the two children.</summary>
internal readonly record struct BranchingChoice(int Column, double Value, double DownBound, double UpBound)
{
    public BoundChange Down => BoundChange.AtMost(Column, Math.Floor(Value));

    public BoundChange Up => BoundChange.AtLeast(Column, Math.Floor(Value) + 1);

    /// <summary>Whether a child is empty, so that the node is no more than the other one.</summary>
    public bool IsDecided => double.IsPositiveInfinity(DownBound) || double.IsPositiveInfinity(UpBound);

    public BoundChange Remaining => double.IsPositiveInfinity(UpBound) ? Down : Up;
}
