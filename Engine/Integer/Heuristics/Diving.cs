namespace Boxstep;

/// <summary>
/// Rounds one fractional integer, propagates and solves again, until the relaxation is whole. A rounding that fails is
/// reversed once. Successive dives use the rules of Berthold (2006) in turn.
/// </summary>
internal sealed class Diving(NodeState state)
{
    private readonly List<(int Column, double Value)> fractional = [];
    private int dives;

    private enum Rule
    {
        /// <summary>The least cost for each row that the column helps to satisfy.</summary>
        VectorLength,

        /// <summary>Towards the incumbent, or without one the way that fewer rows object to.</summary>
        Guided,

        /// <summary>The column whose pseudo-costs favour one direction most clearly.</summary>
        PseudoCost,

        /// <summary>The column that is nearest to the whole number above.</summary>
        Upward,
    }

    public void Run(long work)
    {
        var (rule, relaxation, guide) = ((Rule)(dives++ % 4), state.Relaxation, state.Solutions.Best);
        var workLimit = relaxation.Work + work;
        for (relaxation.ListFractional(fractional); fractional.Count > 0; relaxation.ListFractional(fractional))
        {
            var (best, least) = (default(BoundChange), double.PositiveInfinity);
            foreach (var (column, value) in fractional)
            {
                var (isUp, score) = Judge(rule, column, value - Math.Floor(value), guide?[column] - value);
                score += state.Domain.IsBinary(column) ? 0 : 1000 * Math.Abs(score);
                var down = BoundChange.AtMost(column, Math.Floor(value));
                if (!(score >= least))
                    (best, least) = (isUp ? down.Negation : down, score);
            }

            if (!TryStep(best, workLimit) && !TryStep(best.Negation, workLimit))
                return;
        }

        state.Submit(relaxation.Point());
    }

    private bool TryStep(BoundChange change, long workLimit)
    {
        var (level, left) = (state.Domain.Level, workLimit - state.Relaxation.Work);
        if (left > 0 && state.Descend(change) && state.Solve(left) == SolveStatus.Optimal)
            return true;
        state.Domain.Unwind(level);
        return false;
    }

    /// <returns>The direction, and a score of which the least is chosen.</returns>
    private (bool IsUp, double Score) Judge(Rule rule, int column, double fraction, double? toGuide)
    {
        switch (rule)
        {
            case Rule.VectorLength:
                var cost = state.Program.Cost[column];
                var loss = (cost >= 0 ? 1 - fraction : fraction) * (Math.Abs(cost) + MipTolerances.DataError);
                return (cost >= 0, loss / (state.Program.Matrix.Column(column).Length + 1));
            case Rule.Guided when toGuide is { } distance:
                return (distance > 0, distance > 0 ? 1 - fraction : fraction);
            case Rule.Guided:
                var (up, down) = (LockRounding.Locks(state, 2 * column), LockRounding.Locks(state, 2 * column + 1));
                var isUp = up == down ? fraction > 0.5 : up < down;
                return (isUp, Math.Min(up, down) + (isUp ? 1 - fraction : fraction));
            case Rule.PseudoCost:
                var rise = (1 - fraction) * (state.History.PseudoCost(2 * column) + MipTolerances.DataError);
                var fall = fraction * (state.History.PseudoCost(2 * column + 1) + MipTolerances.DataError);
                return (rise < fall, Math.Min(rise / fall, fall / rise));
            default:
                return (true, 1 - fraction);
        }
    }
}
