namespace Boxstep;

/// <summary>
/// One solve of a two-stage problem. Usually that is one solve of the driver. The rest is what the driver cannot know:
/// where to start, and whether the problem is unbounded.
/// </summary>
internal sealed class BendersRun(
    BendersModel model, BoxstepOptions options, IProgress<ModelProgress>? progress, Deadline deadline)
{
    /// <summary>The recession problem is consulted when x has grown to so many times the size of its start.</summary>
    private const double Suspicious = 1e3;

    /// <summary>A ray has to gain more than this per unit of its largest entry, as in the simplex method.</summary>
    private const double LeastRayGain = 1e-7;

    /// <summary>The first box as a share of the start's size. A small one keeps the scenarios' bases useful.</summary>
    private const double FirstBox = 0.02;

    /// <summary>The same after a pilot of one draw. The error of its optimum falls as the root of its size.</summary>
    private const double PilotBox = 0.05;

    /// <summary>A pilot's optimum is only an estimate, so a rough one will do.</summary>
    private const double PilotGap = 1e-3;

    private readonly BendersOracle oracle = model.Oracle;
    private readonly StageLayout layout = model.Space.Layout;
    private BoxstepStatistics statistics = new();
    private long scenarioPivots;
    private double firstBox = FirstBox;

    /// <summary>The driver's last result, unless that has no point and an earlier one has.</summary>
    private BoxstepResult result = null!;

    public TwoStageResult Solve(IReadOnlyList<double>? start)
    {
        var goesOn = start is null && model.Best is not null;
        start ??= model.Best ?? PilotDecision() ?? model.MeanValueDecision(deadline);
        if (!goesOn)
            model.Horizon = Suspicious * Math.Max(1, VectorKernels.MaxMagnitude([.. start]));
        var horizon = model.Horizon;
        var status = Drive(start, horizon);

        // Nearly parallel feasibility cuts can defeat the local problem, and a start can be far too small to measure
        // the horizon by.
        if (status == SolveStatus.Stalled)
        {
            oracle.IsLenient = true;
            status = Drive(model.Best ?? start, Math.Max(horizon, options.Horizon), keepsCuts: false);
        }

        IReadOnlyList<double>? ray = null;
        if (status == SolveStatus.Unbounded && !oracle.HasUnboundedScenario)
        {
            (status, ray) = FindRay();
            if (status == SolveStatus.Optimal)
                status = Drive(result.Point, model.Horizon = double.PositiveInfinity);
        }
        if (oracle.HasUnboundedScenario && result.HasPoint)
            (status, ray) = (SolveStatus.Unbounded, new double[oracle.Dimension]);
        var work = new ModelStatistics(statistics) { SubproblemPivots = scenarioPivots };
        return new TwoStageResult(model, status, result, work) { Ray = ray };
    }

    private SolveStatus Drive(IReadOnlyList<double> start, double horizon, bool keepsCuts = true)
    {
        var passesLeft = options.OracleCallLimit - statistics.OracleCalls;
        if (passesLeft == 0)
            return SolveStatus.IterationLimit;
        var (driver, pivotsBefore) = (model.Driver, oracle.Pivots);
        (oracle.Deadline, oracle.SeeksFeasibility) = (deadline, oracle.HasUnboundedScenario);
        driver.Options = BendersBox.Fit(driver.Problem, model.Merged.Mean, start, firstBox, options) with
        {
            Horizon = horizon,
            OracleCallLimit = passesLeft,

            // Once a scenario is unbounded, any feasible x ends the solve.
            Cutoff = oracle.SeeksFeasibility ? layout.Sign * double.PositiveInfinity : options.Cutoff,

            // A value is that of a solution within the simplex method's tolerance. Where the duals are huge, it can
            // lie visibly beyond a valid cut.
            OracleTolerance = double.PositiveInfinity,
        };
        if (keepsCuts)
            driver.KeepCuts();
        var relay = ProgressRelay.To(progress, (BoxstepProgress state) => ProgressRelay.Translate(
            state with { OracleCalls = statistics.OracleCalls + state.OracleCalls }, state.Value, state.Bound));
        var driven = driver.Solve(layout.Sense, start, oracle.SeeksFeasibility ? null : relay, deadline);
        statistics = statistics.Plus(driven.Statistics);
        scenarioPivots += oracle.Pivots - pivotsBefore;
        if (driven.HasPoint)
            model.Best = driven.Point;
        if (driven.HasPoint || result is not { HasPoint: true })
            result = driven;

        return driven.Status switch
        {
            SolveStatus.Stalled when oracle.HasUnboundedScenario && !oracle.SeeksFeasibility =>
                result.HasPoint ? SolveStatus.Unbounded : Drive(start, horizon),
            SolveStatus.Unbounded when double.IsInfinity(horizon) => SolveStatus.Stalled,
            SolveStatus.Infeasible when result.HasPoint => SolveStatus.Stalled,
            var status => status,
        };
    }

    /// <returns>Unbounded, with a ray; Optimal if none was found; or why that is not known.</returns>
    private (SolveStatus Status, IReadOnlyList<double>? Ray) FindRay()
    {
        var cone = SolveAside(model.Recession, 0.1 * LeastRayGain);
        if (cone.HasSolution && layout.Sign * cone.Objective < -LeastRayGain)
        {
            var proof = new RecessionProof(model.Recession.Merged, deadline);
            var ray = proof.RayAlong(cone.FirstStage);
            scenarioPivots += proof.Pivots;
            if (ray is not null)
                return (SolveStatus.Unbounded, ray);
            if (deadline.HasPassed(out var stop))
                return (stop, null);
        }

        // The origin is feasible in the recession problem, so only rounding can say otherwise.
        return (cone.Status == SolveStatus.Infeasible ? SolveStatus.Stalled : cone.Status, null);
    }

    private IReadOnlyList<double>? PilotDecision()
    {
        if (options.FixedBox is not null || model.Pilot is not { } pilot ||
            SolveAside(pilot, PilotGap) is not { HasSolution: true } rough)
        {
            return null;
        }
        firstBox = PilotBox / Math.Sqrt((double)pilot.Space.Count);
        return rough.FirstStage;
    }

    /// <summary>Its pivots count, but its passes are not those over the problem's own scenarios.</summary>
    private TwoStageResult SolveAside(BendersModel other, double gap)
    {
        var run = new BendersRun(other, new() { Gap = gap, Threads = options.Threads }, null, deadline);
        var outcome = run.Solve(null);
        statistics = statistics.Plus(run.statistics with { OracleCalls = 0, Boxes = 0 });
        scenarioPivots += run.scenarioPivots;
        return outcome;
    }
}
