namespace Boxstep;

/// <summary>
/// The expected cost of the second stage as a function of x, with one component for each group of scenarios: the
/// L-shaped method of Van Slyke and Wets (1969), with the several cuts of Birge and Louveaux (1988).
/// </summary>
internal sealed class BendersOracle : IOracle
{
    private readonly ScenarioSpace space;
    private readonly ScenarioSizes sizes;
    private readonly ScenarioGroups groups;
    private readonly ScenarioLane?[] lanes;
    private SimplexState? firstBasis;

    public BendersOracle(ScenarioSpace space, ScenarioSizes sizes)
    {
        (this.space, this.sizes, groups) = (space, sizes, new ScenarioGroups(space));
        lanes = new ScenarioLane[groups.LaneCount];
    }

    public int Dimension => space.Layout.FirstColumns;

    public int ComponentCount => groups.Count;

    public int SubproblemCount => lanes.Length;

    public Deadline Deadline { get; set; }

    /// <summary>Whether only a feasible x is sought, so that an unbounded scenario is no reason to give up.</summary>
    public bool SeeksFeasibility { get; set; }

    public ScenarioTolerance Tolerance { get; set; }

    /// <summary>Whether some scenario that can happen is unbounded wherever it is feasible.</summary>
    public bool HasUnboundedScenario => Array.Exists(lanes, lane => lane?.IsUnbounded == true);

    /// <inheritdoc cref="ScenarioLane.HasLeftViolation"/>
    public bool HasLeftViolation => Array.Exists(lanes, lane => lane?.HasLeftViolation == true);

    /// <summary>How often the simplex solver has been called on a scenario.</summary>
    public long Solves => lanes.Sum(lane => lane?.Solves ?? 0);

    public long Pivots => lanes.Sum(lane => lane?.Pivots ?? 0);

    /// <summary>States the first stage, and returns its rows.</summary>
    public BoxstepRow[] Describe(BoxstepProblem problem)
    {
        var (layout, core) = (space.Layout, space.Core);
        problem.Constant = core[layout.Constant];
        for (var j = 0; j < Dimension; j++)
        {
            problem.SetBounds(j, core[StageLayout.ColumnBounds(j)], core[StageLayout.ColumnBounds(j) + 1]);
            problem.SetLinearTerm(j, core[layout.Cost(j)]);
        }
        for (var group = 0; group < groups.Count; group++)
            problem.SetWeight(group, groups.Weights[group]);
        return [.. Enumerable.Range(0, layout.FirstRows).Select(i => problem.AddRow(
            core[layout.RowBounds(i)], core[layout.RowBounds(i) + 1],
            layout.Technology(i, core).Indices, layout.Technology(i, core).Values))];
    }

    /// <summary>Solves the mean scenario once, so that no lane starts cold.</summary>
    public void Prepare(Span<double> point, bool mayImprove)
    {
        if (firstBasis is not null)
            return;
        var stage = new SecondStage(space.Mean);
        stage.MoveTo(point);
        stage.Solve(Deadline);
        firstBasis = stage.Program.SaveState();
    }

    /// <summary>A second stage of the caller's own, which starts warm after the first pass.</summary>
    public SecondStage NewStage()
    {
        var stage = new SecondStage(space) { Tolerance = Tolerance };
        if (firstBasis is not null)
            stage.Program.RestoreState(firstBasis);
        return stage;
    }

    public void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts)
    {
        var lane = lanes[subproblem] ??= new ScenarioLane(space, sizes, groups, subproblem, firstBasis!);
        var status = lane.Evaluate(point, cuts, Deadline, Tolerance);
        if (status == SolveStatus.Stalled || (lane.IsUnbounded && !SeeksFeasibility))
            cuts.GiveUp();
    }
}
