namespace Boxstep;

/// <summary>
/// The driver on the Benders oracle of one problem, with what the driver cannot know: where to start, and whether the
/// problem is unbounded. The cuts, the bases and the best point stay from one solve to the next.
/// </summary>
internal sealed class BendersMethod
{
    /// <summary>The recession problem is consulted when x has grown to so many times the size of its start.</summary>
    private const double Suspicious = 1e3;

    /// <summary>A ray has to gain more than this per unit of its largest entry, as in the simplex method.</summary>
    private const double LeastRayGain = 1e-7;

    private const int LeastForPilot = 500;
    private const int ScenariosPerDraw = 10;
    private const double PilotGap = 1e-4;

    private readonly ScenarioSpace space;
    private readonly ScenarioSpace merged;
    private readonly BendersOracle oracle;
    private readonly BoxstepDriver driver;
    private readonly BoxstepRow[] rows;
    private IReadOnlyList<double>? best;

    public BendersMethod(ScenarioSpace space)
    {
        (this.space, merged) = (space, space.Merged());
        oracle = new BendersOracle(merged);
        driver = new BoxstepDriver(oracle);
        rows = oracle.Describe(driver.Problem);
    }

    public TwoStageResult Solve(
        IReadOnlyList<double>? start, BoxstepOptions options, IProgress<BoxstepProgress>? progress, Deadline deadline)
    {
        var pilot = start is null && best is null ? SolvePilot(options, deadline) : null;
        start ??= best ?? (pilot is { HasSolution: true } ? pilot.FirstStage : MeanValueDecision(deadline));
        if (start.Count != oracle.Dimension || !start.All(double.IsFinite))
            throw new ArgumentException($"The start must be {oracle.Dimension} finite numbers.", nameof(start));

        var horizon = Suspicious * start.Select(Math.Abs).Append(1).Max();
        var (status, result) = Drive(start, options with { Horizon = horizon }, progress, deadline);
        var work = oracle.TakeStatistics(result.Statistics);
        work = pilot?.Statistics.Plus(work) ?? work;
        if (oracle.HasUnboundedScenario)
            return Outcome(result.HasPoint ? SolveStatus.Unbounded : status, result.HasPoint ? new double[oracle.Dimension] : null);
        if (status != SolveStatus.Unbounded)
            return Outcome(status, null);

        var cone = new BendersMethod(merged.Recession())
            .Solve(null, new BoxstepOptions { Gap = 0.1 * LeastRayGain, Threads = options.Threads }, null, deadline);
        work = work.Plus(cone.Statistics);
        if (cone.HasSolution && (space.Layout.Sense == Sense.Minimize ? -1 : 1) * (cone.Objective - space.Layout.Constant) > LeastRayGain)
            return Outcome(SolveStatus.Unbounded, cone.FirstStage);

        // The origin solves the recession problem, so only rounding can make that infeasible.
        var callsLeft = options.OracleCallLimit - (int)result.Statistics.OracleCalls;
        if (cone.Status != SolveStatus.Optimal)
            return Outcome(cone.Status == SolveStatus.Infeasible ? SolveStatus.Stalled : cone.Status, null);
        if (callsLeft <= 0)
            return Outcome(SolveStatus.IterationLimit, null);
        (status, result) = Drive(
            result.Point, options with { Horizon = double.PositiveInfinity, OracleCallLimit = callsLeft }, progress, deadline);
        work = work.Plus(oracle.TakeStatistics(result.Statistics));
        return Outcome(status == SolveStatus.Unbounded ? SolveStatus.Stalled : status, null);

        TwoStageResult Outcome(SolveStatus end, IReadOnlyList<double>? ray) => new(space, end, result, rows, work)
        {
            Ray = ray,
            HasUnboundedScenario = oracle.HasUnboundedScenario,
        };
    }

    private (SolveStatus Status, BoxstepResult Result) Drive(
        IReadOnlyList<double> start, BoxstepOptions options, IProgress<BoxstepProgress>? progress, Deadline deadline)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token);
        oracle.Control = (new Deadline(deadline.Remaining, stop.Token), stop.Cancel);
        driver.Options = BendersBox.Fit(driver.Problem, merged.Mean, start, options);
        driver.KeepCuts();
        var result = driver.Solve(space.Layout.Sense, start, new Watch(oracle, progress), oracle.Control.Deadline);
        best = result.HasPoint ? result.Point : best;
        var gaveUp = result.Status == SolveStatus.Cancelled && !deadline.Token.IsCancellationRequested;
        return (gaveUp ? SolveStatus.Stalled : result.Status, result);
    }

    /// <summary>Solves a small sample roughly, which saves the first and dearest passes over many scenarios.</summary>
    private TwoStageResult? SolvePilot(BoxstepOptions options, Deadline deadline) =>
        merged.Count < LeastForPilot || options.FixedBox is not null ? null
        : new BendersMethod(merged.StratifiedSample((int)merged.Count / ScenariosPerDraw))
            .Solve(null, new BoxstepOptions { Gap = PilotGap, Threads = options.Threads }, null, deadline);

    /// <summary>The best x if every random number took its mean; the origin if no x is then feasible.</summary>
    private double[] MeanValueDecision(Deadline deadline)
    {
        var mean = new ExtensiveForm(merged.Mean, hasNames: false);
        var result = new SimplexSolver(mean.Program).Solve(deadline);
        return Array.ConvertAll(mean.FirstStage, x => result.HasSolution ? result.Value(x) : 0);
    }

    /// <summary>Passes the progress on. Once a scenario is unbounded, it ends the solve at the first feasible x.</summary>
    private sealed class Watch(BendersOracle oracle, IProgress<BoxstepProgress>? progress) : IProgress<BoxstepProgress>
    {
        public void Report(BoxstepProgress value)
        {
            if (!oracle.HasUnboundedScenario)
                progress?.Report(value);
            else if (double.IsFinite(value.Value))
                oracle.Control.Stop();
        }
    }
}
