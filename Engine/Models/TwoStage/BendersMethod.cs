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

    /// <summary>The first box as a share of the start's size. A small one keeps the scenarios' bases useful.</summary>
    private const double FirstBox = 0.02;

    private const int LeastForPilot = 500;
    private const int ScenariosPerDraw = 10;
    private const double PilotGap = 1e-4;
    private const double PilotBox = 0.09;

    private readonly ScenarioSpace space;
    private readonly ScenarioSpace merged;
    private readonly BendersOracle oracle;
    private readonly BoxstepDriver driver;
    private readonly BoxstepRow[] rows;
    private IReadOnlyList<double>? best;

    // The present solve.
    private BoxstepOptions options = null!;
    private IProgress<BoxstepProgress>? progress;
    private Deadline deadline;
    private TwoStageStatistics work = null!;
    private long passes;
    private double firstBox;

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
        (this.options, this.progress, this.deadline) = (options, progress, deadline);
        (work, passes) = (new TwoStageStatistics(new BoxstepStatistics()), 0);
        firstBox = FirstBox;
        start ??= best ?? PilotDecision() ?? MeanValueDecision();
        var horizon = Suspicious * Math.Max(1, VectorKernels.MaxMagnitude([.. start]));
        var (status, result) = Drive(start, horizon, keepsCuts: true);

        // Nearly parallel feasibility cuts can defeat the local problem, and a start can be far too small to measure
        // the horizon by.
        if (status == SolveStatus.Stalled && MayDriveAgain(ref status))
        {
            oracle.IsLenient = true;
            (status, result) = Drive(best ?? start, Math.Max(horizon, options.Horizon), keepsCuts: false);
        }

        IReadOnlyList<double>? ray = null;
        if (oracle.HasUnboundedScenario && result.HasPoint)
        {
            (status, ray) = (SolveStatus.Unbounded, new double[oracle.Dimension]);
        }
        else if (status == SolveStatus.Unbounded)
        {
            (status, ray) = FindRay();
            if (status == SolveStatus.Optimal && MayDriveAgain(ref status))
                (status, result) = Drive(result.Point, double.PositiveInfinity, keepsCuts: true);
        }
        return new TwoStageResult(space, status, result, rows, work, oracle.HasUnboundedScenario) { Ray = ray };
    }

    private bool MayDriveAgain(ref SolveStatus status)
    {
        status = passes >= options.OracleCallLimit ? SolveStatus.IterationLimit : status;
        return status != SolveStatus.IterationLimit;
    }

    private (SolveStatus Status, BoxstepResult Result) Drive(
        IReadOnlyList<double> start, double horizon, bool keepsCuts)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token);
        oracle.Control = (new Deadline(deadline.Remaining, stop.Token), stop.Cancel);
        driver.Options = BendersBox.Fit(driver.Problem, merged.Mean, start, firstBox, options) with
        {
            Horizon = horizon,

            // A value is that of a solution within the simplex method's tolerance. Where the duals are huge, it can
            // lie visibly beyond a valid cut.
            OracleTolerance = 1,
            OracleCallLimit = options.OracleCallLimit - passes,
        };
        if (keepsCuts)
            driver.KeepCuts();
        var result = driver.Solve(space.Layout.Sense, start, new Watch(oracle, progress), oracle.Control.Deadline);
        best = result.HasPoint ? result.Point : best;
        passes += result.Statistics.OracleCalls;
        work = work.Plus(oracle.TakeStatistics(result.Statistics));
        return (result.Status switch
        {
            SolveStatus.Canceled when oracle.HasUnboundedScenario && result.HasPoint => SolveStatus.Unbounded,
            SolveStatus.Canceled when !deadline.Token.IsCancellationRequested => SolveStatus.Stalled,
            SolveStatus.Unbounded when double.IsInfinity(horizon) => SolveStatus.Stalled,
            var status => status,
        }, result);
    }

    /// <returns>Unbounded, with a ray; Optimal if there is none; or why that is not known.</returns>
    private (SolveStatus Status, IReadOnlyList<double>? Ray) FindRay()
    {
        var cone = SolveAside(merged.Recession(), 0.1 * LeastRayGain);
        var sign = space.Layout.Sense == Sense.Maximize ? 1 : -1;
        if (cone.HasSolution && sign * cone.Objective > LeastRayGain)
            return (SolveStatus.Unbounded, cone.FirstStage);

        // The origin is feasible in the recession problem, so only rounding can say otherwise.
        return (cone.Status == SolveStatus.Infeasible ? SolveStatus.Stalled : cone.Status, null);
    }

    /// <summary>
    /// A rough optimum of a small sample, which saves the first and dearest passes over many scenarios.
    /// </summary>
    private IReadOnlyList<double>? PilotDecision()
    {
        if (merged.Count < LeastForPilot || options.FixedBox is not null)
            return null;
        var draws = (int)merged.Count / ScenariosPerDraw;
        var pilot = SolveAside(merged.StratifiedSample(draws), PilotGap);
        if (!pilot.HasSolution)
            return null;

        // The error of a sample's optimum falls as the root of its size.
        firstBox = PilotBox / Math.Sqrt(draws);
        return pilot.FirstStage;
    }

    /// <summary>The best x if every random number took its mean; the origin if no x is then feasible.</summary>
    private double[] MeanValueDecision()
    {
        var mean = new ExtensiveForm(merged.Mean, hasNames: false);
        var result = new SimplexSolver(mean.Program).Solve(deadline);
        return Array.ConvertAll(mean.FirstStage, x => result.HasSolution ? result.Value(x) : 0);
    }

    private TwoStageResult SolveAside(ScenarioSpace other, double gap)
    {
        var result = new BendersMethod(other)
            .Solve(null, new() { Gap = gap, Threads = options.Threads }, null, deadline);
        work = work.Plus(result.Work);
        return result;
    }

    /// <summary>
    /// Passes the progress on. Once a scenario is unbounded, it ends the solve at the first feasible x.
    /// </summary>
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
