namespace Boxstep;

/// <summary>
/// Solves the scenarios of some groups, in order, on a simplex solver of its own. What it does depends only on the
/// points that it has been given, and so not on the number of threads.
/// </summary>
internal sealed class ScenarioLane
{
    /// <summary>A pass ends at so many infeasible scenarios, as more would mostly repeat their cuts.</summary>
    private const int MostRefusals = 4;

    /// <summary>Looking for a bunch takes at least this share of the time of a solve.</summary>
    private const double LeastBunchCost = 0.5;

    /// <summary>It takes a whole solve more for so many random numbers.</summary>
    private const double NumbersPerSolve = 32;

    /// <summary>The share of the solves' time that may go into looking for bunches in vain.</summary>
    private const double BunchAllowance = 0.03;

    /// <summary>After so many looks in vain, earlier bunches no longer pay for more.</summary>
    private const double MostFailures = 32;

    private readonly ScenarioSpace space;
    private readonly ScenarioSizes sizes;
    private readonly (int First, int End) scenarios;
    private readonly SecondStage stage;
    private readonly ScenarioStarts starts;
    private readonly ScenarioWindow window;
    private readonly GroupSums sums;
    private readonly ScenarioGroups groups;
    private readonly double[] slope;
    private readonly bool canBunch;
    private Bunch? bunch;
    private FarkasCut? farkas;
    private double bunchCredit;

    public ScenarioLane(
        ScenarioSpace space, ScenarioSizes sizes, ScenarioGroups groups, int lane, SimplexState firstBasis)
    {
        var (firstGroup, endGroup) = (groups.FirstGroupOf(lane), groups.FirstGroupOf(lane + 1));
        (this.space, this.sizes, this.groups, canBunch) = (space, sizes, groups, space.HasFixedRecourse);
        scenarios = (groups.FirstScenarioOf(firstGroup), groups.FirstScenarioOf(endGroup));
        slope = new double[space.Layout.FirstColumns];
        sums = new GroupSums(groups, firstGroup, endGroup, slope.Length, sizes.CostUnit);
        window = new ScenarioWindow(space, scenarios.End - scenarios.First);
        stage = new SecondStage(space);
        stage.Program.RestoreState(firstBasis);
        starts = new ScenarioStarts(stage.Program, scenarios.First, scenarios.End);
    }

    /// <summary>Whether a scenario that can happen was unbounded. It is then so wherever it is feasible.</summary>
    public bool IsUnbounded { get; private set; }

    /// <summary>Whether a scenario has ever been feasible only within the tolerance.</summary>
    public bool HasLeftViolation { get; private set; }

    /// <summary>How many scenarios were not in a bunch, over all passes.</summary>
    public long Solves { get; private set; }

    public long Pivots => stage.Program.Pivots;

    /// <returns>Optimal if the pass came to its end, and otherwise why the simplex solver stopped.</returns>
    public SolveStatus Evaluate(
        ReadOnlySpan<double> point, CutWriter cuts, Deadline deadline, ScenarioTolerance tolerance)
    {
        stage.Tolerance = tolerance;
        stage.MoveTo(point);
        starts.BeginPass();
        sums.Clear();
        for (int s = scenarios.First, refusals = 0; s < scenarios.End && refusals < MostRefusals; s++)
        {
            if ((s - scenarios.First) % ScenarioWindow.Capacity == 0)
                window.Open(s, Math.Min(s + ScenarioWindow.Capacity, scenarios.End));
            if (!window.TryTake(s))
                continue;
            if (deadline.HasPassed(out var stop))
                return stop;

            switch (Solve(s, deadline))
            {
                case SolveStatus.Optimal:
                    FindSlope();
                    sums.Add(s, stage.Program.Objective, slope);
                    GatherBunch(s);
                    break;
                case SolveStatus.Infeasible:
                    (farkas ??= new FarkasCut(space)).Write(stage, cuts);
                    refusals++;
                    break;
                case SolveStatus.Unbounded:
                    // It counts as 0 everywhere, which keeps the function convex.
                    IsUnbounded |= groups[s].Share > 0;
                    sums.Add(s, 0, []);
                    break;
                case var stopped:
                    return stopped;
            }
        }
        sums.WriteTo(cuts, space.Layout.Sign);
        return SolveStatus.Optimal;
    }

    private SolveStatus Solve(int scenario, Deadline deadline)
    {
        var before = Pivots;
        stage.Load(scenario);
        starts.Before(scenario);
        var status = stage.Solve(deadline);
        starts.After(scenario, Pivots - before);
        HasLeftViolation |= stage.Program.LeavesViolation;
        Solves++;
        return status;
    }

    /// <summary>The subgradient -πT.</summary>
    private void FindSlope()
    {
        Array.Clear(slope);
        foreach (var i in space.Layout.LinkingRows)
        {
            if (stage.Program.Marginal(space.Layout.VariableOfRow(i)) is not 0 and var dual)
                space.Layout.Technology(i, stage.Numbers).AddTo(slope, -dual);
        }
    }

    /// <summary>Looks for a bunch as long as the solves that bunches have saved pay for it.</summary>
    private void GatherBunch(int leader)
    {
        var cost = LeastBunchCost + space.RandomPlaces.Length / NumbersPerSolve;
        bunchCredit = Math.Min(bunchCredit + BunchAllowance, MostFailures * cost);
        if (!canBunch || stage.WasWidened || bunchCredit < 0 || window.OpenCount <= cost)
            return;
        window.Tabulate();
        if (!window.IsRegular(leader))
            return;
        bunchCredit += (bunch ??= new Bunch(space, sizes, stage, window)).Gather(slope, sums) - cost;
    }
}
