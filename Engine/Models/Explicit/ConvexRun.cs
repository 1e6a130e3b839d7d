namespace Boxstep;

/// <summary>
/// One solve of a <see cref="ConvexProgram"/>. Its unit of money shows only in the slopes. So where those turn out to
/// be tiny, or the answer fails the last check, the driver goes on in that unit and with its strict tolerances.
/// </summary>
internal sealed class ConvexRun(
    ConvexProgram program, CheckedFunctions constraints, DeepestPoint deepest, IProgress<ModelProgress>? progress,
    Deadline deadline)
{
    /// <summary>Slopes and values below this come too near the tolerances of the local problem.</summary>
    private const double LeastOrdinaryUnit = 1e-4;

    private readonly CheckedFunctions terms = new("term", [.. program.Terms], program.Dimension);

    /// <summary>A penalty may be a term of its own, or have a coordinate of its own.</summary>
    private double Unit => Math.Min(OrdinaryCosts.Unit(terms.Steepest), OrdinaryCosts.Unit(terms.SteepestByFunction));

    /// <param name="start">Where to start.</param>
    /// <param name="options">The driver's.</param>
    /// <param name="work">What the search for a point inside the constraints took.</param>
    public ConvexResult Solve(IReadOnlyList<double>? start, BoxstepOptions options, BoxstepStatistics work)
    {
        var (unit, driven) = (1.0, Drive(start, options, unit: 1));
        var status = Judge(driven, options, unit);
        work = work.Plus(driven.Statistics);
        if (status is SolveStatus.Optimal or SolveStatus.Stalled && driven.HasPoint &&
            Math.Max(Unit, Math.Abs(driven.Value)) is var size &&
            (status == SolveStatus.Stalled || size < LeastOrdinaryUnit))
        {
            unit = CostScale.Unit([size]);
            var callsLeft = options.OracleCallLimit - driven.Statistics.OracleCalls;
            var strict = options with
            {
                StartsStrict = true,
                Cutoff = options.Cutoff / unit,
                ValueScale = options.ValueScale * Unit / unit,
                OracleCallLimit = callsLeft < 1 ? 1 : callsLeft,
            };
            driven = Drive(driven.Point, strict, unit);
            (status, work) = (Judge(driven, options, unit), work.Plus(driven.Statistics));
        }
        return new ConvexResult(status, driven, unit, program.Sense, work);
    }

    private BoxstepResult Drive(IReadOnlyList<double>? start, BoxstepOptions options, double unit)
    {
        var oracle = new ConvexOracle(program.Region, terms, constraints, deepest)
        {
            Unit = unit,
            Precision = options.FirstPrecision,
        };
        var relay = ProgressRelay.To(progress, (BoxstepProgress state) => ProgressRelay.Translate(
            state with { CenterValue = unit * state.CenterValue }, unit * state.Value, unit * state.Bound));
        return program.DriverFor(oracle, options).Solve(program.Sense, start, relay, deadline);
    }

    private SolveStatus Judge(BoxstepResult driven, BoxstepOptions options, double unit)
    {
        if (driven.Status != SolveStatus.Optimal)
            return driven.Status;
        var check = ConvexCheck.Show(
            program, [.. driven.Point], terms.Steepest, constraints, Unit * options.ValueScale);
        check.AddConstant(unit * driven.Value);
        check.AddBound(unit * driven.Bound);
        return check.Passes(options.CheckedGap) ? SolveStatus.Optimal : SolveStatus.Stalled;
    }
}
