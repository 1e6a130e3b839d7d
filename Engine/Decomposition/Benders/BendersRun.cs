namespace Boxstep;

/// <summary>
/// One solve of a two-stage problem. Usually that is one solve of the driver. The rest is what the driver cannot know:
/// where to start, and whether the problem is unbounded.
/// </summary>
internal sealed class BendersRun(
    BendersModel model, BoxstepOptions given, IProgress<ModelProgress>? progress, Deadline deadline)
{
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
    private readonly BoxstepOptions options = given.ScaledTo(model.Sizes.MeanCosts);
    private readonly DriverSequence solves = new(given.OracleCallLimit, ProgressRelay.OfPrimal(progress), deadline);
    private double firstBox = FirstBox;

    /// <summary>The driver's last result, unless that has no point and an earlier one has.</summary>
    private BoxstepResult result = null!;

    public TwoStageResult Solve(IReadOnlyList<double>? start)
    {
        oracle.Tolerance = ScenarioTolerance.Ordinary;
        var found = Decompose(start, isChecked: true);
        var size = (long)model.Merged.Count * model.Space.Core.Length;
        if (found.Status == SolveStatus.Stalled && WholeProgram.Fits(size))
        {
            var form = new ExtensiveForm(model.Merged, hasNames: false);
            var whole = solves.SolveWhole(form.Program);
            found = WholeProgram.Settles(whole)
                ? StageSolution.Of(whole, form, layout)
                : found with { Status = whole.Status };
        }

        return new TwoStageResult(model.Space, found, solves.Statistics);
    }

    /// <param name="start">The caller's, if any.</param>
    /// <param name="isChecked">Whether an optimum has to pass the last check, and is more than an estimate.</param>
    private StageSolution Decompose(IReadOnlyList<double>? start, bool isChecked)
    {
        var goesOn = start is null && model.Best is not null;
        start ??= model.Best ?? PilotDecision() ?? model.MeanValueDecision(deadline);
        if (!goesOn)
            model.Horizon = DriverSequence.HorizonFor(VectorKernels.MaxMagnitude([.. start]));
        return DriverSequence.FirstDecided(Attempts(start, isChecked), attempt => attempt.Status);
    }

    private IEnumerable<StageSolution> Attempts(IReadOnlyList<double> start, bool isChecked)
    {
        yield return Conclude(Drive(start, model.Horizon), isChecked);

        // An optimum that fails the check needs tighter scenarios. After a stall of the driver's, the scenarios give
        // way instead, since nearly parallel feasibility cuts can leave no point that they all accept.
        ScenarioTolerance[] remedies = result.Status == SolveStatus.Optimal
            ? [ScenarioTolerance.Strict, ScenarioTolerance.Lenient]
            : [ScenarioTolerance.Lenient, ScenarioTolerance.Strict];
        foreach (var tolerance in remedies)
        {
            // A start can also be far too small to measure the horizon by.
            oracle.Tolerance = tolerance;
            var horizon = Math.Max(model.Horizon, options.Horizon);
            yield return Conclude(Drive(model.Best ?? start, horizon, keepsCuts: false), isChecked);
        }
    }

    /// <summary>Follows a solve of the driver up with a ray, or with the last check.</summary>
    private StageSolution Conclude(SolveStatus status, bool isChecked)
    {
        IReadOnlyList<double>? ray = null;
        if (status == SolveStatus.Unbounded && !oracle.HasUnboundedScenario)
        {
            (status, ray) = FindRay();
            if (status == SolveStatus.Optimal)
                status = Drive(result.Point, model.Horizon = double.PositiveInfinity);
        }

        if (oracle.HasUnboundedScenario && result.HasPoint)
            (status, ray) = (SolveStatus.Unbounded, new double[oracle.Dimension]);

        // The driver's value and bound leave an unbounded scenario out.
        double? endless = oracle.HasUnboundedScenario ? layout.Sign * double.NegativeInfinity : null;
        var found = new StageSolution(status, status == SolveStatus.Infeasible ? result.Bound : endless ?? result.Bound)
        {
            Best = result.HasPoint ? (result.Point, endless ?? result.Value) : null,
            Duals = status == SolveStatus.Optimal ? Array.ConvertAll(model.Rows, result.Dual) : null,
            Ray = ray,
        };
        return status == SolveStatus.Optimal && isChecked ? Checked(found) : found;
    }

    private StageSolution Checked(StageSolution optimum)
    {
        var check = new StageCheck(model, options, deadline);
        var objective = check.ObjectiveOf(optimum);
        solves.CountSubproblemPivots(check.Pivots);
        return objective is { } value
            ? optimum with { Best = (result.Point, value) }
            : optimum with { Status = deadline.HasPassed(out var stop) ? stop : SolveStatus.Stalled };
    }

    private SolveStatus Drive(IReadOnlyList<double> start, double horizon, bool keepsCuts = true)
    {
        var (driver, pivotsBefore) = (model.Driver, oracle.Pivots);
        (oracle.Deadline, oracle.SeeksFeasibility) = (deadline, oracle.HasUnboundedScenario);
        var settings = BendersBox.Fit(driver.Problem, model.Solved.Mean, start, firstBox, options) with
        {
            Horizon = horizon,
            StartsStrict = options.StartsStrict || oracle.Tolerance == ScenarioTolerance.Strict,

            // Once a scenario is unbounded, any feasible x ends the solve.
            Cutoff = oracle.SeeksFeasibility ? layout.Sign * double.PositiveInfinity : options.Cutoff,
        };
        if (keepsCuts)
            driver.KeepCuts();
        if (solves.Solve(driver, layout.Sense, settings, start, isReported: !oracle.SeeksFeasibility) is not { } driven)
            return SolveStatus.IterationLimit;
        solves.CountSubproblemPivots(oracle.Pivots - pivotsBefore);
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
        if (cone.Best is var (direction, slope) && layout.Sign * slope < -LeastRayGain * model.Sizes.CostUnit)
        {
            var proof = new RecessionProof(model.Recession.Solved, deadline);
            var ray = proof.RayAlong(direction);
            solves.CountSubproblemPivots(proof.Pivots);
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
            SolveAside(pilot, PilotGap).Best is not var (rough, _))
        {
            return null;
        }
        firstBox = PilotBox / Math.Sqrt((double)pilot.Space.Count);
        return rough;
    }

    private StageSolution SolveAside(BendersModel other, double gap)
    {
        var run = new BendersRun(other, new() { Gap = gap, Threads = options.Threads }, null, deadline);
        var outcome = run.Decompose(null, isChecked: false);
        solves.CountAside(run.solves);
        return outcome;
    }
}
