using System.Numerics;
using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// Chooses the entering variable of the dual method, by the long-step rule with the tolerance of Harris (1973).
/// </summary>
/// <remarks>
/// As the dual step grows, reduced costs reach zero one after another: the breakpoints. The dual objective rises with
/// a slope that starts as the leaving variable's violation. A boxed variable's breakpoint can be passed by flipping it
/// to its other bound, which lowers the slope by rate × range. Breakpoints within the tolerance of one another form a
/// group, and the largest pivot of the group that ends the rise enters (Koberstein, 2008).
/// </remarks>
internal sealed class DualRatioTest(
    WorkingProgram program, Basis basis, ReducedCosts reducedCosts, TableauRow row, SimplexTolerances tolerances)
{
    /// <summary>So many are passed group by group faster than by selection.</summary>
    private const int FewBreakpoints = 8;

    /// <summary>A shorter step is preferred to a pivot below this share of the largest that was passed.</summary>
    private const double PoorPivotShare = 0.1;

    // Those before `passed` have been passed, roughly in order.
    private Breakpoint[] breakpoints = [];
    private int[] flips = [];
    private int count;
    private int passed;
    private int flipCount;

    /// <summary>The variables that go to their other bound in the chosen step.</summary>
    public ReadOnlySpan<int> Flips => flips.AsSpan(0, flipCount);

    public void Grow()
    {
        Growth.Ensure(ref breakpoints, program.VariableCount - program.RowCount);
        Growth.Ensure(ref flips, program.VariableCount - program.RowCount);
    }

    /// <summary>False if the dual objective rises without end.</summary>
    /// <param name="excess">The leaving variable's value less the bound that it violates.</param>
    /// <param name="smallest">Smaller entries of the row count as zero.</param>
    /// <param name="entering">The choice.</param>
    public bool TryChoose(double excess, double smallest, out int entering)
    {
        var slope = Math.Abs(excess);
        (count, passed) = (0, 0);
        if (row.IsDense)
            CollectDense(excess, smallest);
        else
            Collect(excess, smallest);
        var groupStart = 0;
        while (slope > tolerances.Primal)
        {
            if (passed == count)
            {
                entering = -1;
                return false;
            }

            groupStart = passed;
            slope -= Pass(Reach(), count);
            if (groupStart == 0 && slope > tolerances.Primal)
                slope = PassInBulk(slope);
        }

        var chosen = breakpoints[ChoosePivot(groupStart)];
        ListFlips(groupStart, chosen);
        entering = chosen.Variable;
        return true;
    }

    /// <summary>Lists the breakpoints, but for those beyond the horizon: one that alone ends the rise.</summary>
    private void Collect(double excess, double smallest)
    {
        var (d, mobility, horizon) = (reducedCosts.Values, basis.Mobility, double.MaxValue);
        foreach (var (j, entry) in row.Entries)
        {
            var signedRate = Branchless.TimesSignOf(entry, excess);
            var (rate, slack) = (Math.Abs(entry), Branchless.TimesSignOf(d.At(j), signedRate));
            if (Basis.CanMove(mobility.At(j), signedRate) & rate > smallest & slack <= horizon * rate)
                horizon = Branchless.Min(horizon, Add(j, signedRate, excess));
        }
    }

    /// <summary>The same for a dense row, of which 64 entries are tested at a time.</summary>
    private void CollectDense(double excess, double smallest)
    {
        var (d, mobility, horizon) = (reducedCosts.Values, basis.Mobility, double.MaxValue);
        var sign = Math.CopySign(1, excess);
        for (var start = 0; start < program.VariableCount; start += 64)
        {
            var entries = row.DenseEntries.Slice(start, 64);
            var ways = mobility.AsSpan(start, 64);
            var (rising, falling) = VectorKernels.RatioMasks(d.AsSpan(start, 64), entries, sign, smallest, horizon);
            var bits = rising & VectorKernels.FlagMask(ways, Basis.CanRise)
                | falling & VectorKernels.FlagMask(ways, Basis.CanFall);
            for (; bits != 0; bits &= bits - 1)
            {
                var k = BitOperations.TrailingZeroCount(bits);
                horizon = Branchless.Min(horizon, Add(start + k, sign * entries.At(k), excess));
            }
        }
    }

    /// <returns>The breakpoint's reach if it alone ends the rise, and otherwise infinity.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Add(int j, double signedRate, double excess)
    {
        var (rate, slack) = (Math.Abs(signedRate), Branchless.TimesSignOf(reducedCosts.Values.At(j), signedRate));
        var fall = rate * (program.Upper.At(j) - program.Lower.At(j));
        var breakpoint = breakpoints.At(count++) = new Breakpoint(j, rate, slack, fall);
        return fall >= Math.Abs(excess) ? breakpoint.Reach(tolerances.Dual) : double.PositiveInfinity;
    }

    /// <summary>The longest step that takes no reduced cost yet to be passed beyond the tolerance.</summary>
    private double Reach()
    {
        var (reach, tolerance) = (double.PositiveInfinity, tolerances.Dual);
        foreach (ref var breakpoint in breakpoints.AsSpan(passed, count - passed))
            reach = Branchless.Min(reach, breakpoint.Reach(tolerance));
        return reach;
    }

    /// <summary>Passes the breakpoints before <paramref name="end"/> that lie within a step.</summary>
    /// <returns>The fall in the slope.</returns>
    private double Pass(double step, int end)
    {
        var (list, next, fall) = (breakpoints, passed, 0.0);
        step *= 1 + 1e-15;
        for (var k = next; k < end; k++)
        {
            // Lomuto's partition, without a jump: each is exchanged, and only those within the step stay in front.
            var breakpoint = list.At(k);
            var isWithin = !(breakpoint.Slack > step * breakpoint.Rate);
            fall += Branchless.When(isWithin, breakpoint.Fall);
            list.At(k) = list.At(next);
            list.At(next) = breakpoint;
            next += Branchless.Count(isWithin);
        }

        passed = next;
        return fall;
    }

    /// <summary>
    /// Passes all but the last few breakpoints that the slope allows, in linear time, as quickselect does, and drops
    /// those that are out of reach.
    /// </summary>
    private double PassInBulk(double slope)
    {
        var end = count;
        while (end - passed > FewBreakpoints)
        {
            var start = passed;
            var fall = Pass(SampleStep(end), end);
            if (passed > start && slope - fall > tolerances.Primal)
            {
                slope -= fall;
                continue;
            }

            (var shorterEnd, passed) = (passed, start);
            if (shorterEnd == end)
                break;
            end = shorterEnd;
        }

        if (end < count)
            DropBeyond(end);
        return slope;
    }

    /// <summary>The least step of three: the rise mostly ends early.</summary>
    private double SampleStep(int end) => Math.Min(
        breakpoints[(passed + end) / 2].Step, Math.Min(breakpoints[passed].Step, breakpoints[end - 1].Step));

    /// <summary>The rise ends before <paramref name="end"/>, so later ones count only in its last group.</summary>
    private void DropBeyond(int end)
    {
        var (start, horizon) = (passed, 0.0);
        foreach (ref var breakpoint in breakpoints.AsSpan(start..end))
            horizon = Branchless.Max(horizon, breakpoint.Reach(tolerances.Dual));
        passed = end;
        Pass(horizon, count);
        (count, passed) = (passed, start);
    }

    /// <summary>The last group's largest pivot, or if that is poor, the furthest good one that was passed.</summary>
    private int ChoosePivot(int groupStart)
    {
        var best = groupStart;
        for (var k = groupStart + 1; k < passed; k++)
        {
            if (breakpoints[k].Rate > breakpoints[best].Rate)
                best = k;
        }

        var largest = 0.0;
        for (var k = 0; k < groupStart; k++)
            largest = Branchless.Max(largest, breakpoints[k].Rate);
        var good = PoorPivotShare * Math.Min(largest, 1);
        if (breakpoints[best].Rate >= good)
            return best;
        var furthest = double.NegativeInfinity;
        for (var k = 0; k < groupStart; k++)
        {
            if (breakpoints[k].Rate >= good && breakpoints[k].Step > furthest)
                (best, furthest) = (k, breakpoints[k].Step);
        }

        return best;
    }

    private void ListFlips(int groupStart, Breakpoint chosen)
    {
        flipCount = 0;
        var step = chosen.Step;
        for (var k = 0; k < groupStart && step > 0; k++)
        {
            if (breakpoints[k].Slack < step * breakpoints[k].Rate && breakpoints[k].Variable != chosen.Variable)
                flips[flipCount++] = breakpoints[k].Variable;
        }
    }

    /// <summary>
    /// A reduced cost that is <c>Slack</c> away from zero, and nears it at <c>Rate</c>. Passing it lowers the slope by
    /// <c>Fall</c>.
    /// </summary>
    private record struct Breakpoint(int Variable, double Rate, double Slack, double Fall)
    {
        public readonly double Step => Slack / Rate;

        /// <summary>The step that takes it as far past zero as the tolerance allows, and is never backwards.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Reach(double tolerance) => (Branchless.Max(Slack, -tolerance / 2) + tolerance) / Rate;
    }
}
