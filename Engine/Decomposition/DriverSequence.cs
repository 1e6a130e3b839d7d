namespace Boxstep;

/// <summary>
/// The solves of the driver that make up one solve of a decomposition. They share the deadline, the limit on oracle
/// calls, the statistics and the listener.
/// </summary>
/// <param name="callLimit">For all solves together.</param>
/// <param name="listener">It sees one count of calls that runs on.</param>
/// <param name="deadline">When to stop.</param>
internal sealed class DriverSequence(long? callLimit, IProgress<BoxstepProgress>? listener, Deadline deadline)
{
    /// <summary>A point this many times the size of the start suggests that the problem has a ray.</summary>
    private const double RunawayFactor = 1e3;

    private long subproblemPivots;
    private BoxstepStatistics driverWork = new();
    private bool solvedWhole;

    public ModelStatistics Statistics =>
        new(driverWork) { SubproblemPivots = subproblemPivots, SolvedWhole = solvedWhole };

    /// <summary>How far the driver may go from a start of this size before it is worth seeking a ray.</summary>
    public static double HorizonFor(double size) => RunawayFactor * Math.Max(1, size);

    /// <summary>The outcome of the first attempt that does not stall, or else of the last.</summary>
    public static T FirstDecided<T>(IEnumerable<T> attempts, Func<T, SolveStatus> statusOf)
    {
        T last = default!;
        foreach (var attempt in attempts)
        {
            if (statusOf(last = attempt) != SolveStatus.Stalled)
                break;
        }

        return last;
    }

    /// <summary>Runs the driver with the calls that are left; null if there are none.</summary>
    public BoxstepResult? Solve(
        BoxstepDriver driver, Sense sense, BoxstepOptions options, IReadOnlyList<double> start, bool isReported)
    {
        var (calls, callsLeft) = (driverWork.OracleCalls, callLimit - driverWork.OracleCalls);
        if (callsLeft == 0)
            return null;

        var relay = ProgressRelay.To(
            isReported ? listener : null,
            (BoxstepProgress state) => state with { OracleCalls = calls + state.OracleCalls });
        var result = Run(driver, sense, options with { OracleCallLimit = callsLeft }, start, relay);
        driverWork = driverWork.Plus(result.Statistics);
        return result;
    }

    /// <summary>Runs the driver on a sample of the subproblems, whose optimum starts the real solve.</summary>
    public BoxstepResult SolvePilot(
        BoxstepDriver driver, Sense sense, BoxstepOptions options, IReadOnlyList<double> start)
    {
        var result = Run(driver, sense, options, start, null);
        CountAside(result.Statistics);
        return result;
    }

    /// <summary>Counts the pivots of a helper problem. Its calls are not those of the problem itself.</summary>
    public void CountAside(DriverSequence other)
    {
        CountAside(other.driverWork);
        subproblemPivots += other.subproblemPivots;
    }

    public void CountSubproblemPivots(long pivots) => subproblemPivots += pivots;

    /// <summary>The last remedy after a stall: the simplex method on the whole program.</summary>
    public SimplexResult SolveWhole(LinearProgram program)
    {
        var whole = new SimplexSolver(program, new() { TimeLimit = deadline.Remaining }).Solve(deadline.Token);
        (subproblemPivots, solvedWhole) = (subproblemPivots + whole.Statistics.Pivots, true);
        return whole;
    }

    private void CountAside(BoxstepStatistics work) =>
        driverWork = driverWork.Plus(work with { OracleCalls = 0, Boxes = 0 });

    /// <summary>
    /// A value is that of a subproblem's solution, which meets its rows only within the simplex method's tolerance.
    /// Where the duals are huge it can lie visibly beyond a valid cut, so the driver must not refuse the oracle for
    /// that. The last check judges the outcome. Linear subproblems have few vertices near a good start, and the box
    /// finds those in fewer calls than proximal steps.
    /// </summary>
    private BoxstepResult Run(
        BoxstepDriver driver, Sense sense, BoxstepOptions options, IReadOnlyList<double> start,
        IProgress<BoxstepProgress>? progress)
    {
        driver.Options = options with
        {
            OracleTolerance = double.PositiveInfinity,
            Master = options.Master == BoxstepMaster.Automatic ? BoxstepMaster.Box : options.Master,
        };
        return driver.Solve(sense, start, progress, deadline);
    }
}
