namespace Boxstep;

/// <summary>A block as a linear program of its own, on the sparse simplex.</summary>
internal sealed class SparseBlock
{
    private static readonly SimplexOptions Options = new() { Presolve = false, PrimalTolerance = 1e-9, DualTolerance = 1e-9 };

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
    public long Pivots => result!.Statistics.Pivots;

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
        result = solver.Solve(deadline, result);
        for (var j = 0; result.HasSolution && j < columns.Length; j++)
            values[j] = result.Status == SolveStatus.Unbounded ? result.UnboundedRay(columns[j]) : result.Value(columns[j]);
        return result.Status;
    }

    public double Dual(int row) => result!.Dual(rows[row]);

    public double FarkasRay(int row) => result!.FarkasRay(rows[row]);
}
