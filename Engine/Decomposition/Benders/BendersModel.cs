namespace Boxstep;

/// <summary>
/// What stays from one solve of a problem to the next: the driver with its cuts, the oracle with its bases, the best
/// point, and the smaller problems that help, so that a solve that was stopped in one of them goes on there.
/// </summary>
internal sealed class BendersModel
{
    private const int LeastForPilot = 100;
    private const int ScenariosPerDraw = 10;

    private (SimplexSolver Solver, Variable[] FirstStage)? meanValue;

    public BendersModel(ScenarioSpace space)
    {
        (Space, Merged) = (space, space.Merged());
        Sizes = new ScenarioSizes(Merged);
        Solved = Sizes.WithoutResidue();
        Oracle = new BendersOracle(Solved, Sizes);
        Driver = new BoxstepDriver(Oracle);
        Rows = Oracle.Describe(Driver.Problem);
    }

    public ScenarioSpace Space { get; }

    /// <summary>The same, with equal scenarios as one.</summary>
    public ScenarioSpace Merged { get; }

    /// <summary>The same again without residue: the scenarios that the oracle solves.</summary>
    public ScenarioSpace Solved { get; }

    public ScenarioSizes Sizes { get; }

    public BendersOracle Oracle { get; }

    public BoxstepDriver Driver { get; }

    /// <summary>The rows of the first stage.</summary>
    public BoxstepRow[] Rows { get; }

    /// <summary>The first stage with which the driver last ended, if it has found one.</summary>
    public IReadOnlyList<double>? Best { get; set; }

    /// <summary>
    /// How large x may grow before a ray is sought. A solve that goes on keeps it, or it would recede with every stop.
    /// </summary>
    public double Horizon { get; set; }

    /// <summary>A small sample, if there are enough scenarios for it to save the first and dearest passes.</summary>
    public BendersModel? Pilot => field ??= Merged.Count < LeastForPilot
        ? null
        : new BendersModel(ScenarioSampling.Stratified(Solved, (int)Merged.Count / ScenariosPerDraw));

    /// <inheritdoc cref="ScenarioSpace.Recession"/>
    public BendersModel Recession => field ??= new BendersModel(Solved.Recession());

    /// <summary>The best x if every random number took its mean; the origin if no x is then feasible.</summary>
    public double[] MeanValueDecision(Deadline deadline)
    {
        if (meanValue is null)
        {
            var form = new ExtensiveForm(Solved.Mean, hasNames: false);
            meanValue = (new SimplexSolver(form.Program), form.FirstStage);
        }
        var result = meanValue.Value.Solver.Solve(deadline);
        return Array.ConvertAll(meanValue.Value.FirstStage, x => result.HasSolution ? result.Value(x) : 0);
    }
}
