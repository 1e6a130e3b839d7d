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

    /// <summary>Prices this many times their scale are worth a test of feasibility.</summary>
    private const double Suspicious = 1e3;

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

    private static readonly SubgradientStart ProximalSteps = new() { Schedule = SubgradientSchedule.Proximal };

    /// <summary>For a Lagrangian with an explicit component, which proximal steps cannot take.</summary>
    private static readonly SubgradientStart PlainSteps = new() { Steps = 10 };

    private readonly BlockStructure structure = oracle.Structure;
    private readonly LinearProgram program = oracle.Structure.Program;
    private readonly double sign = oracle.Structure.Program.Sense == Sense.Minimize ? 1 : -1;
    private readonly long pivotsAtStart = oracle.Pivots;
    private BoxstepOptions options = given.ScaledTo(oracle.Structure.Program.Costs);
    private BoxstepStatistics statistics = new();

    /// <summary>The points and rays that are worth offering to the next solve of the driver.</summary>
    public List<BlockProposal> Proposals { get; private set; } = proposals;

    /// <param name="start">A price for each coupling row.</param>
    /// <param name="isWarm">Whether those prices are more than a guess.</param>
    public DantzigWolfeResult Solve(double[] start, bool isWarm)
    {
        var found = Decompose(start, isWarm);
        if (found.Status == SolveStatus.Stalled && !options.FirstPrecision.IsStrict)
        {
            options = options with { StartsStrict = true };
            found = Decompose(start, isWarm: true);
        }

        var work = new ModelStatistics(statistics) { SubproblemPivots = oracle.Pivots - pivotsAtStart };
        var size = (long)program.NonzeroCount + structure.Rows.Length + structure.Columns.Length;
        if (found.Status == SolveStatus.Stalled && WholeProgram.Fits(size))
        {
            var whole = new SimplexSolver(program).Solve(deadline);
            work = work.After(whole);
            found = WholeProgram.Settles(whole)
                ? WholeSolution.Of(whole, structure)
                : found with { Status = whole.Status };
        }

        return new DantzigWolfeResult(structure, found, work);
    }

    private WholeSolution Decompose(double[] start, bool isWarm)
    {
        oracle.Precision = options.FirstPrecision;
        if (HasCrossedBounds(program.Rows, structure.Rows) || HasCrossedBounds(program.Columns, structure.Columns))
            return Infeasible(new double[program.Rows.SlotCount]);

        // A box of the caller's is in the prices' own units.
        var hasOwnBox = (options.FixedBox ?? options.InitialBox) is not null;
        var scales = hasOwnBox ? Array.ConvertAll(start, _ => 1.0) : PriceScales.OfCosts(structure);
        var lagrangian = new LagrangianDual(oracle, 1, scales);
        var settings = options;
        if (!hasOwnBox)
            (settings, start) = Opening(lagrangian, scales, start, isWarm);
        var (dual, solution) = Price(lagrangian, settings, start, progress);
        if (oracle.InfeasibleBlock is { } block)
            return Infeasible(block);
        if (Conclude(dual, solution) is { } result)
            return result;
        if (dual.Status == SolveStatus.Optimal && solution is not null)
            return Result(SolveStatus.Stalled, null, solution);

        var (search, point) = SearchForFeasiblePoint(dual);
        if (oracle.InfeasibleBlock is { } lateBlock)
            return Infeasible(lateBlock);
        if (FarkasRay(search) is { } farkas)
            return Infeasible(farkas);
        if (point is null)
            return Result(IsStop(search.Status) ? search.Status : SolveStatus.Stalled, null, null);

        // The program is feasible. Either it has a ray, or its prices are just large.
        var horizon = Math.Max(options.Horizon, FarthestPrice * VectorKernels.MaxMagnitude(program.Costs));
        if (dual.Status != SolveStatus.Infeasible)
            (dual, solution) = Price(new(oracle, 1, scales), options with { Horizon = horizon }, start, progress);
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
        var horizon = Math.Min(options.Horizon, Suspicious * scales.Concat(start).Append(1).Max(Math.Abs));
        var warm = options with { InitialBox = FirstBox, Horizon = horizon };
        if (isWarm || options.SubgradientStart is not null)
            return (warm, start);
        var cold = lagrangian.HasExplicitPart
            ? warm with { SubgradientStart = PlainSteps }
            : warm with { SubgradientStart = ProximalSteps, InitialBox = null };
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
        var pilot = new LagrangianDual(oracle, 1, scales, sample).Solve(settings, start, null, deadline);
        statistics = statistics.Plus(pilot.Statistics with { OracleCalls = 0, Boxes = 0 });
        return pilot is { HasPoint: true, Status: SolveStatus.Optimal or SolveStatus.IterationLimit }
            ? [.. pilot.Point]
            : null;
    }

    private (BoxstepResult Dual, ProgramVector? Primal) Price(
        LagrangianDual lagrangian, BoxstepOptions settings, double[] start, IProgress<ModelProgress>? listener)
    {
        var callsLeft = options.OracleCallLimit - statistics.OracleCalls;
        if (callsLeft == 0)
            return (new BoxstepResult(SolveStatus.IterationLimit, null, 0, 0, null, new()), null);

        oracle.Offer(Proposals);
        var relay = ProgressRelay.To(listener, (BoxstepProgress state) => ProgressRelay.Translate(
            state with { OracleCalls = statistics.OracleCalls + state.OracleCalls }, state.Bound, state.Value));
        var dual = lagrangian.Solve(settings with { OracleCallLimit = callsLeft }, start, relay, deadline);
        statistics = statistics.Plus(dual.Statistics);
        if (lagrangian.ProposalsToKeep(dual) is { Count: > 0 } kept)
            Proposals = kept;
        return (dual, lagrangian.Recover(dual));
    }

    private (BoxstepResult Dual, ProgramVector? Primal) SearchForFeasiblePoint(BoxstepResult runaway)
    {
        // The direction in which the prices ran is often a Farkas ray already.
        var scales = PriceScales.OfRows(structure);
        double[] start = runaway.HasPoint ? [.. runaway.Point] : new double[scales.Length];
        var length = start.Zip(scales, (y, scale) => Math.Abs(y) / scale).Append(1).Max();
        var settings = new BoxstepOptions
        {
            Gap = 0.1 * LeastViolation,
            Threads = options.Threads,
            StartsStrict = options.FirstPrecision.IsStrict,
            Cutoff = sign * ClearViolation * SizeOfBounds(scales),
        };
        return Price(new LagrangianDual(oracle, 0, scales), settings, Array.ConvertAll(start, y => y / length), null);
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
