namespace Boxstep;

/// <summary>A block as a linear program of its own, on the sparse simplex.</summary>
internal sealed class SparseBlock
{
    private static readonly SimplexOptions Lenient = new() { Presolve = false, PrimalTolerance = 1e-9 };
    private static readonly SimplexOptions Strict = Lenient with { DualTolerance = 1e-9 };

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
        solver = new SimplexSolver(program);
    }

    /// <summary>Those of the last solve.</summary>
    public long Pivots { get; private set; }

    /// <summary>The variables at the optimum, or along the ray.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>The status of a variable, or from n on that of a row.</summary>
    public BasisStatus this[int k]
    {
        get => k < columns.Length ? solver.GetStatus(columns[k]) : solver.GetStatus(rows[k - columns.Length]);
        set
        {
            if (k < columns.Length)
                solver.SetStatus(columns[k], value);
            else
                solver.SetStatus(rows[k - columns.Length], value);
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

    public SolveStatus Minimize(ReadOnlySpan<double> costs, Deadline deadline)
    {
        for (var j = 0; j < columns.Length; j++)
            program.SetCost(columns[j], costs[j]);
        Pivots = 0;
        var status = Solve(Strict, deadline);

        // The driver keeps the prices on a ray's cut only up to rounding, and could not act on this ray.
        return status == SolveStatus.Unbounded && IsAlmostLevel(costs) ? Solve(Lenient, deadline) : status;
    }

    public double Dual(int row) => result!.Dual(rows[row]);

    public double FarkasRay(int row) => result!.FarkasRay(rows[row]);

    private SolveStatus Solve(SimplexOptions options, Deadline deadline)
    {
        solver.Options = options;
        result = solver.Solve(deadline, result);
        Pivots += result.Statistics.Pivots;
        var isRay = result.Status == SolveStatus.Unbounded;
        for (var j = 0; result.HasSolution && j < columns.Length; j++)
            values[j] = isRay ? result.UnboundedRay(columns[j]) : result.Value(columns[j]);
        return result.Status;
    }

    private bool IsAlmostLevel(ReadOnlySpan<double> costs) =>
        -VectorKernels.Dot(costs, values) <= DriverTolerances.Feasibility * VectorKernels.MaxMagnitude(values);
}
