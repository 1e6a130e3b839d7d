namespace Boxstep;

/// <summary>
/// One block on a simplex that stays warm from one price to the next: the dense one while the block is small and has
/// an optimum, and otherwise the sparse one.
/// </summary>
internal sealed class BlockProgram
{
    private const int MostOnStack = 1024;

    /// <summary>
    /// A smaller value is what rounding left of zero. In a cut it would spoil the local problem's scaling.
    /// </summary>
    private const double Negligible = 1e-11;

    /// <summary>Each tilt levels one ray, and may raise another.</summary>
    private const int MostTilts = 10;

    /// <summary>Up to this size of the costs, rounding leaves room for <see cref="SmallCostOptions"/>.</summary>
    private const double SmallCost = 1e3;

    private static readonly SimplexOptions Options =
        new() { Presolve = false, PrimalTolerance = 1e-9, DualTolerance = 1e-9 };

    /// <summary>What a block misses of its optimum goes into the bound, and a row's activity can move far.</summary>
    private static readonly SimplexOptions SmallCostOptions = Options with { DualTolerance = 1e-11 };

    private static readonly SimplexOptions RefinedOptions = Options with { Accuracy = SimplexAccuracy.Refined };

    private readonly LinearProgram whole;
    private readonly Constraint[] rows;
    private readonly Variable[] columns;
    private readonly PackedColumns matrix;
    private readonly long builtAt;
    private DenseSimplex? dense;
    private Subproblem? sparse;

    public BlockProgram(BlockStructure structure, int block)
    {
        (whole, builtAt) = (structure.Program, structure.ColumnVersion);
        rows = Array.ConvertAll(structure.BlockRows[block], whole.ConstraintAt);
        columns = Array.ConvertAll(structure.BlockColumns[block], whole.VariableAt);
        matrix = structure.Entries(block, inCouplingRows: false);
        if (DenseSimplex.Suits(rows.Length, columns.Length, matrix.Rows.Length))
            dense = new DenseSimplex(matrix, rows.Length);
        else
            sparse = new Subproblem(matrix, rows.Length, Options);
        CopyBounds();
    }

    public SolveStatus Status { get; private set; }

    /// <summary>The slot in the whole program of the block's first row.</summary>
    public int FirstRow => rows[0].Slot;

    /// <summary>The optimal point, or the ray, of the last solve; null if it ended otherwise.</summary>
    public BlockProposal? Proposal { get; private set; }

    /// <summary>Takes over the edited bounds, if the block still has the same rows, columns and coefficients.</summary>
    public bool TryUpdate(BlockStructure structure, int block)
    {
        if (!rows.AsSpan().SequenceEqual(Array.ConvertAll(structure.BlockRows[block], whole.ConstraintAt)) ||
            !columns.AsSpan().SequenceEqual(Array.ConvertAll(structure.BlockColumns[block], whole.VariableAt)) ||
            Array.Exists(columns, column => whole.WasRewrittenSince(column.Slot, builtAt)))
        {
            return false;
        }
        CopyBounds();
        return true;
    }

    /// <summary>Takes the bounds as they now are, which the last proposal may not meet.</summary>
    public void CopyBounds()
    {
        Proposal = null;
        for (var k = 0; k < columns.Length + rows.Length; k++)
        {
            var (table, slot) = k < columns.Length
                ? (whole.Columns, columns[k].Slot)
                : (whole.Rows, rows[k - columns.Length].Slot);
            dense?.SetBounds(k, table.Lower(slot), table.Upper(slot));
            sparse?.SetBounds(k, table.Lower(slot), table.Upper(slot));
        }
    }

    /// <summary>Takes the basis of a block that this one replaces, as far as they share columns and rows.</summary>
    public void StartFrom(BlockProgram old)
    {
        // A small block starts afresh in less time than this takes.
        if (sparse is null || old.sparse is null)
            return;
        var places = old.Handles().Select((handle, k) => (handle, k)).ToDictionary();
        foreach (var (handle, k) in Handles().Select((handle, k) => (handle, k)))
        {
            if (places.TryGetValue(handle, out var place))
                sparse[k] = old.sparse[place];
        }
    }

    /// <summary>Solves the block at the coupling's prices.</summary>
    /// <returns>The number of pivots.</returns>
    public long Solve(BlockCoupling coupling, Precision precision, Deadline deadline)
    {
        var costs = columns.Length <= MostOnStack ? stackalloc double[columns.Length] : new double[columns.Length];
        coupling.GetCostsToMinimize(costs);
        if (!precision.IsStrict && dense?.TryMinimize(costs) == true)
        {
            // Near the optimum most blocks stay at their vertex, whose cut is then made only once.
            Status = SolveStatus.Optimal;
            if (dense.Pivots > 0 || Proposal is null)
                Proposal = Propose(dense.Values, Negligible);
            return dense.Pivots;
        }

        var wasted = precision.IsStrict ? 0 : dense?.Pivots ?? 0;
        if (sparse is null)
        {
            (dense, sparse) = (null, new Subproblem(matrix, rows.Length, Options));
            CopyBounds();
        }
        var (before, values) = (sparse.Pivots, new double[columns.Length]);
        sparse.Options = precision.IsStrict ? RefinedOptions
            : VectorKernels.MaxMagnitude(costs) <= SmallCost ? SmallCostOptions
            : Options;
        SolveSparse(costs, values, deadline);
        for (var tilts = 0; Status == SolveStatus.Unbounded && tilts < MostTilts; tilts++)
        {
            var size = precision.IsStrict ? coupling.SizeAlong(values) : VectorKernels.MaxMagnitude(values);
            if (!TryPerturbCosts(costs, values, precision.Feasibility * size))
                break;
            SolveSparse(costs, values, deadline);
        }
        var negligible = precision.IsStrict ? 0 : Negligible;
        Proposal = Status is SolveStatus.Optimal or SolveStatus.Unbounded ? Propose(values, negligible) : null;
        return wasted + sparse.Pivots - before;
    }

    /// <summary>Writes the duals of the block's rows by slot, or their Farkas ray if the block is infeasible.</summary>
    public void ReadMultipliers(double[] multipliers)
    {
        var sign = whole.Sense == Sense.Minimize ? 1 : -1;
        for (var i = 0; i < rows.Length; i++)
        {
            multipliers[rows[i].Slot] = Status == SolveStatus.Infeasible
                ? sparse!.FarkasRay(columns.Length + i)
                : sign * (dense?.Duals[i] ?? sparse!.Marginal(columns.Length + i)) + 0.0;
        }
    }

    private void SolveSparse(ReadOnlySpan<double> costs, double[] values, Deadline deadline)
    {
        for (var j = 0; j < costs.Length; j++)
            sparse!.SetCost(j, costs[j]);
        Status = sparse!.Solve(deadline);
        for (var j = 0; Status is SolveStatus.Optimal or SolveStatus.Unbounded && j < values.Length; j++)
            values[j] = Status == SolveStatus.Optimal ? sparse.Value(j) : sparse.UnboundedRay(j);
    }

    /// <summary>
    /// The driver keeps the prices on a ray's cut only up to rounding, so it cannot act on a ray that is almost level.
    /// The costs are then perturbed just enough for that ray to lose as much as it gained.
    /// </summary>
    private static bool TryPerturbCosts(Span<double> costs, double[] ray, double levelGain)
    {
        var gain = -VectorKernels.Dot(costs, ray);
        if (gain > levelGain)
            return false;
        VectorKernels.AddMultiple(costs, ray, 2 * gain / VectorKernels.Dot(ray, ray));
        return true;
    }

    private IEnumerable<object> Handles() => columns.Cast<object>().Concat(rows.Cast<object>());

    private BlockProposal Propose(ReadOnlySpan<double> solution, double negligible)
    {
        var slots = columns.Length <= MostOnStack ? stackalloc int[columns.Length] : new int[columns.Length];
        var values = columns.Length <= MostOnStack ? stackalloc double[columns.Length] : new double[columns.Length];
        var isRay = Status == SolveStatus.Unbounded;
        var (length, unit) = (0, isRay ? 1 / VectorKernels.MaxMagnitude(solution) : 1);
        for (var j = 0; j < columns.Length; j++)
        {
            (slots[length], values[length]) = (columns[j].Slot, unit * solution[j]);
            length += Branchless.Count(Math.Abs(values[length]) > negligible);
        }
        return new BlockProposal(FirstRow, slots[..length].ToArray(), values[..length].ToArray(), isRay);
    }
}
