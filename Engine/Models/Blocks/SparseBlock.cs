namespace Boxstep;

/// <summary>A block as a linear program of its own, on the sparse simplex.</summary>
internal sealed class SparseBlock
{
    private const int MostTilts = 10;

    private static readonly SimplexOptions Options =
        new() { Presolve = false, PrimalTolerance = 1e-9, DualTolerance = 1e-9 };

    private readonly LinearProgram program = new();
    private readonly SimplexSolver solver;
    private readonly Constraint[] rows;
    private readonly Variable[] columns;
    private readonly double[] values;
    private SimplexResult? result;

    public SparseBlock(PackedColumns matrix, int rowCount)
    {
        rows = [.. Enumerable.Range(0, rowCount).Select(_ => program.AddConstraint(0, 0))];
        (columns, values) = (new Variable[matrix.Count], new double[matrix.Count]);
        var where = new Constraint[rowCount];
        for (var j = 0; j < columns.Length; j++)
        {
            var column = matrix[j];
            for (var e = 0; e < column.Length; e++)
                where[e] = rows[column.Indices[e]];
            columns[j] = program.AddVariable(0, 0, 0, where.AsSpan(0, column.Length), column.Values);
        }
        solver = new SimplexSolver(program, Options);
    }

    /// <summary>Those of the last solve.</summary>
    public long Pivots { get; private set; }

    /// <summary>The variables at the optimum, or along the ray.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>The status of a variable, or from n on that of a row.</summary>
    public BasisStatus this[int k]
    {
        get => k < columns.Length ? solver.GetBasisStatus(columns[k]) : solver.GetBasisStatus(rows[k - columns.Length]);
        set
        {
            if (k < columns.Length)
                solver.SetBasisStatus(columns[k], value);
            else
                solver.SetBasisStatus(rows[k - columns.Length], value);
        }
    }

    /// <summary>Bounds a variable, or from n on a row.</summary>
    public void SetBounds(int k, double lower, double upper)
    {
        if (k < columns.Length)
            program.SetBounds(columns[k], lower, upper);
        else
            program.SetBounds(rows[k - columns.Length], lower, upper);
    }

    /// <param name="costs">They may be changed by about the tolerance.</param>
    /// <param name="deadline">When to stop.</param>
    public SolveStatus Minimize(Span<double> costs, Deadline deadline)
    {
        Pivots = 0;
        var status = Solve(costs, deadline);
        for (var tilts = 0; status == SolveStatus.Unbounded && tilts < MostTilts && TryTilt(costs); tilts++)
            status = Solve(costs, deadline);
        return status;
    }

    public double Dual(int row) => result!.Dual(rows[row]);

    public double FarkasRay(int row) => result!.FarkasRay(rows[row]);

    private SolveStatus Solve(ReadOnlySpan<double> costs, Deadline deadline)
    {
        for (var j = 0; j < columns.Length; j++)
            program.SetCost(columns[j], costs[j]);
        result = solver.Solve(deadline, result);
        Pivots += result.Statistics.Pivots;
        var isRay = result.Status == SolveStatus.Unbounded;
        for (var j = 0; result.HasSolution && j < columns.Length; j++)
            values[j] = isRay ? result.UnboundedRay(columns[j]) : result.Value(columns[j]);
        return result.Status;
    }

    /// <summary>
    /// The driver keeps the prices on a ray's cut only up to rounding, so it cannot act on a ray that is almost level.
    /// The costs are then tilted just enough for that ray to lose as much as it gained.
    /// </summary>
    private bool TryTilt(Span<double> costs)
    {
        var gain = -VectorKernels.Dot(costs, values);
        if (gain > DriverTolerances.Feasibility * VectorKernels.MaxMagnitude(values))
            return false;
        VectorKernels.AddMultiple(costs, values, 2 * gain / VectorKernels.Dot(values, values));
        return true;
    }
}
