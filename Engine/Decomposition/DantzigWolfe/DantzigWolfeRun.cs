namespace Boxstep;

/// <summary>
/// One solve of a decomposed program, and the proof of its outcome. Usually that is one solve of the driver. Prices
/// that run away suggest an infeasible program, and no feasible prices an unbounded one. Both are settled by the
/// Lagrangian without costs over a unit box, whose optimum is the least total violation of the coupling rows: it gives
/// a feasible point, or prices that are a Farkas ray.
/// </summary>
internal sealed class DantzigWolfeRun(
    BlockOracle oracle, List<BlockProposal> proposals, BoxstepOptions given, IProgress<ModelProgress>? progress,
    Deadline deadline)
{
    /// <summary>How far the first box reaches, in units of the prices' scales.</summary>
    private const double FirstBox = 0.03;

    /// <summary>The same, from the prices for a sample of the blocks.</summary>
    private const double PilotBox = 0.005;

    /// <summary>A violation this small, relative to the rows' bounds, is no proof of infeasibility.</summary>
    private const double LeastViolation = 1e-8;

    /// <summary>A violation this large is one, so the least need not be found.</summary>
    private const double ClearViolation = 1e-4;

    /// <summary>A Farkas ray's errors must not undo it at so many times the size of the blocks' points.</summary>
    private const double Reach = 1e4;

    /// <summary>The prices of a feasible program are sought up to at least so many times its largest cost.</summary>
    private const double FarthestPrice = 1e6;

    /// <summary>A sample's prices are only an estimate, so they need not be found exactly, or at any cost.</summary>
    private const double PilotGap = 1e-2;

    /// <inheritdoc cref="PilotGap"/>
    private const int MostPilotCalls = 12;

    private static readonly SubgradientStart Sweeps = new() { Schedule = SubgradientSchedule.Proximal };

    /// <summary>For a Lagrangian with an explicit component, which sweeps cannot take.</summary>
    private static readonly SubgradientStart PlainSteps = new() { Steps = 10 };

    private readonly BlockStructure structure = oracle.Structure;
    private readonly LinearProgram program = oracle.Structure.Program;
    private readonly double sign = oracle.Structure.Program.Sense == Sense.Minimize ? 1 : -1;
    private readonly long pivotsAtStart = oracle.Pivots;
    private readonly DriverSequence solves = new(given.OracleCallLimit, ProgressRelay.OfDual(progress), deadline);
    private BoxstepOptions options = given.ScaledTo(oracle.Structure.Program.Costs);

    /// <summary>The points and rays that are worth offering to the next solve of the driver.</summary>
    public List<BlockProposal> Proposals { get; private set; } = proposals;

    /// <param name="start">A price for each coupling row.</param>
    /// <param name="isWarm">Whether those prices are more than a guess.</param>
    public DantzigWolfeResult Solve(double[] start, bool isWarm)
    {
        var found = DriverSequence.FirstDecided(Attempts(start, isWarm), attempt => attempt.Status);
        solves.CountSubproblemPivots(oracle.Pivots - pivotsAtStart);
        return new DantzigWolfeResult(structure, found, solves.Statistics);
    }

    /// <summary>The decomposition; the same in strict precision; and the whole program.</summary>
    private IEnumerable<WholeSolution> Attempts(double[] start, bool isWarm)
    {
        var found = Decompose(start, isWarm);
        yield return found;
        if (!options.StartsStrict)
        {
            options = options with { StartsStrict = true };
            yield return found = Decompose(start, isWarm: true);
        }

        if (WholeProgram.Fits((long)program.NonzeroCount + structure.Rows.Length + structure.Columns.Length))
        {
            var whole = solves.SolveWhole(program);
            yield return WholeProgram.Settles(whole)
                ? WholeSolution.Of(whole, structure)
                : found with { Status = whole.Status };
        }
    }

    private WholeSolution Decompose(double[] start, bool isWarm)
    {
        (oracle.Precision, oracle.Deadline) = (options.FirstPrecision, deadline);
        if (HasCrossedBounds(program.Rows, structure.Rows) || HasCrossedBounds(program.Columns, structure.Columns))
            return Infeasible(new double[program.Rows.SlotCount]);

        // A box of the caller's is in the prices' own units.
        var hasOwnBox = (options.FixedBox ?? options.InitialBox) is not null;
        var scales = hasOwnBox ? Array.ConvertAll(start, _ => 1.0) : PriceScales.OfCosts(structure);
        var lagrangian = new LagrangianDual(oracle, 1, scales);
        var settings = options;
        if (!hasOwnBox)
            (settings, start) = Opening(lagrangian, scales, start, isWarm);
        if (Price(lagrangian, settings, start) is not var (dual, solution))
            return Result(SolveStatus.IterationLimit, null, null);
        if (oracle.InfeasibleBlock is { } block)
            return Infeasible(block);
        if (Conclude(dual, solution) is { } result)
            return result;
        if (dual.Status == SolveStatus.Optimal && solution is not null)
            return Result(SolveStatus.Stalled, null, solution);

        return SeekRay(dual, solution, scales, start);
    }

    /// <summary>Settles a program whose prices have run away, or for which none were feasible.</summary>
    private WholeSolution SeekRay(BoxstepResult dual, ProgramVector? solution, double[] scales, double[] start)
    {
        if (SearchForFeasiblePoint(dual) is not var (search, point))
            return Result(SolveStatus.IterationLimit, null, null);
        if (oracle.InfeasibleBlock is { } lateBlock)
            return Infeasible(lateBlock);
        if (FarkasRay(search) is { } farkas)
            return Infeasible(farkas);
        if (point is null)
            return Result(IsStop(search.Status) ? search.Status : SolveStatus.Stalled, null, null);

        // The program is feasible. Either it has a ray, or its prices are just large.
        var horizon = Math.Max(options.Horizon, FarthestPrice * VectorKernels.MaxMagnitude(program.Costs));
        if (dual.Status != SolveStatus.Infeasible)
        {
            if (Price(new(oracle, 1, scales), options with { Horizon = horizon }, start) is not { } farther)
                return Result(SolveStatus.IterationLimit, null, point);
            (dual, solution) = farther;
        }

        if (dual.Status != SolveStatus.Infeasible)
            return Conclude(dual, solution ?? point) ?? Result(SolveStatus.Stalled, null, solution ?? point);
        return solution is { } ray && ray.ProvesUnbounded(structure.Rows, structure.Columns)
            ? Result(SolveStatus.Unbounded, null, point) with { Ray = ray.Values }
            : Result(SolveStatus.Stalled, null, point);
    }

    /// <summary>
    /// Far from the optimum every block changes its vertex at each call, and the local problem takes a pivot for each.
    /// So a sample and steps without that problem come first, and then a small box, which keeps the blocks' pivots few.
    /// </summary>
    private (BoxstepOptions Settings, double[] Start) Opening(
        LagrangianDual lagrangian, double[] scales, double[] start, bool isWarm)
    {
        var horizon = Math.Min(
            options.Horizon, DriverSequence.HorizonFor(VectorKernels.MaxMagnitude([.. scales, .. start])));
        var warm = options with { InitialBox = FirstBox, Horizon = horizon };
        if (isWarm || options.SubgradientStart is not null)
            return (warm, start);
        var cold = lagrangian.HasExplicitPart
            ? warm with { SubgradientStart = PlainSteps }
            : warm with { SubgradientStart = Sweeps, InitialBox = null };
        if (PilotPrices(scales, cold, start) is not { } estimate)
            return (cold, start);
        return ((lagrangian.HasExplicitPart ? warm : cold) with { InitialBox = PilotBox }, estimate);
    }

    /// <summary>The prices for a sample of the blocks, unless there is none or they run away.</summary>
    private double[]? PilotPrices(double[] scales, BoxstepOptions settings, double[] start)
    {
        if (BlockSample.Of(oracle) is not { } sample)
            return null;
        oracle.Offer([]);
        settings = settings with { Gap = PilotGap, OracleCallLimit = MostPilotCalls, Cutoff = null };
        var lagrangian = new LagrangianDual(oracle, 1, scales, sample);
        var pilot = solves.SolvePilot(lagrangian.Prepare(), lagrangian.Sense, settings, start);
        return pilot is { HasPoint: true, Status: SolveStatus.Optimal or SolveStatus.IterationLimit }
            ? [.. pilot.Point]
            : null;
    }

    /// <returns>Null if no calls of the oracle are left.</returns>
    private (BoxstepResult Dual, ProgramVector? Primal)? Price(
        LagrangianDual lagrangian, BoxstepOptions settings, double[] start, bool isReported = true)
    {
        oracle.Offer(Proposals);
        if (solves.Solve(lagrangian.Prepare(), lagrangian.Sense, settings, start, isReported) is not { } dual)
            return null;
        if (lagrangian.ProposalsToKeep(dual) is { Count: > 0 } kept)
            Proposals = kept;
        return (dual, lagrangian.Recover(dual));
    }

    private (BoxstepResult Dual, ProgramVector? Primal)? SearchForFeasiblePoint(BoxstepResult runaway)
    {
        // The direction in which the prices ran is often a Farkas ray already.
        var scales = PriceScales.OfRows(structure);
        double[] start = runaway.HasPoint ? [.. runaway.Point] : new double[scales.Length];
        var length = start.Zip(scales, (y, scale) => Math.Abs(y) / scale).Append(1).Max();
        var settings = new BoxstepOptions
        {
            Gap = 0.1 * LeastViolation,
            Threads = options.Threads,
            StartsStrict = options.StartsStrict,
            Cutoff = sign * ClearViolation * SizeOfBounds(scales),
        };
        start = Array.ConvertAll(start, y => y / length);
        return Price(new LagrangianDual(oracle, 0, scales), settings, start, isReported: false);
    }

    private double[]? FarkasRay(BoxstepResult search)
    {
        var isViolated = search.HasPoint && sign * search.Value > LeastViolation * SizeOfBounds(search.Point);
        if (!isViolated || oracle.DualsAt([.. search.Point]) is not { } duals)
            return null;
        var ray = Array.ConvertAll(duals, dual => sign * dual + 0.0);
        var largest = Proposals.Select(proposal => VectorKernels.MaxMagnitude(proposal.Entries.Values)).Append(1).Max();
        return new RowWeights(program, ray).Refute(structure.Rows, structure.Columns, Reach * largest) ? ray : null;
    }

    private double SizeOfBounds(IReadOnlyList<double> prices) => 1 + structure.CouplingRows.Select((row, i) =>
        Math.Abs(prices[i]) * Math.Min(Math.Abs(program.Rows.Lower(row)), Math.Abs(program.Rows.Upper(row))))
        .Where(double.IsFinite).Sum();

    /// <summary>The driver's verdict stands only if the recovered solution passes the last check.</summary>
    /// <returns>An optimum or a stop; otherwise null.</returns>
    private WholeSolution? Conclude(BoxstepResult dual, ProgramVector? solution)
    {
        if (IsStop(dual.Status) || dual.Status == SolveStatus.Cutoff)
            return Result(dual.Status, dual, solution);
        var isOptimal = dual.HasPoint && solution?.Objective() is { } objective &&
            Math.Abs(objective - dual.Value) <=
            options.GapAt(dual.Value) + DriverTolerances.RecoveryError * options.UnitAt(objective);
        return isOptimal && oracle.DualsAt([.. dual.Point]) is { } duals &&
            ProgramCheck.Run(structure, solution!.Value.Values, duals, options) is { } sums
            ? Result(SolveStatus.Optimal, dual, solution) with { Multipliers = duals, Sums = sums }
            : deadline.HasPassed(out var stop) && dual.Status == SolveStatus.Optimal ? Result(stop, dual, solution)
            : null;
    }

    private WholeSolution Infeasible(BlockProgram block)
    {
        var farkas = new double[program.Rows.SlotCount];
        block.ReadMultipliers(farkas);
        return Infeasible(farkas);
    }

    private static WholeSolution Infeasible(double[] farkas) => new(SolveStatus.Infeasible) { Multipliers = farkas };

    private static WholeSolution Result(SolveStatus status, BoxstepResult? dual, ProgramVector? solution) =>
        new(status) { Point = solution, Dual = dual is { HasPoint: true } ? (dual.Point, dual.Value) : null };

    private static bool IsStop(SolveStatus status) =>
        status is SolveStatus.TimeLimit or SolveStatus.Canceled or SolveStatus.IterationLimit;

    private static bool HasCrossedBounds(SlotTable table, int[] slots) =>
        Array.Exists(slots, slot => table.Lower(slot) > table.Upper(slot));
}
