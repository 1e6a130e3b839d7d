namespace Boxstep;

/// <summary>
/// A block or a scenario as a linear program of its own, which is minimised again and again on the sparse simplex. Its
/// <i>variables</i> go by number: the n columns, and from n on the activities of the rows.
/// </summary>
internal sealed class Subproblem
{
    private readonly LinearProgram program = new();
    private readonly SimplexSolver solver;
    private readonly Constraint[] rows;
    private readonly Variable[] columns;
    private readonly IndexedVector workingEdge = new();
    private int[]? variableOfWorking;
    private SimplexResult result = null!;

    /// <summary>All costs and bounds start as 0.</summary>
    public Subproblem(PackedColumns matrix, int rowCount, SimplexOptions options)
    {
        rows = [.. Enumerable.Range(0, rowCount).Select(_ => program.AddConstraint(0, 0))];
        columns = new Variable[matrix.Count];
        var where = new Constraint[rowCount];
        for (var j = 0; j < columns.Length; j++)
        {
            var column = matrix[j];
            for (var e = 0; e < column.Length; e++)
                where[e] = rows[column.Indices[e]];
            columns[j] = program.AddVariable(0, 0, 0, where.AsSpan(0, column.Length), column.Values);
        }
        solver = new SimplexSolver(program, options);
    }

    /// <summary>The pivots of all solves.</summary>
    public long Pivots { get; private set; }

    public SimplexOptions Options { get => solver.Options; set => solver.Options = value; }

    /// <inheritdoc cref="IterativeRefinement.LeavesViolation"/>
    public bool LeavesViolation => solver.LeavesViolation;

    public double Objective => result.Objective;

    public BasisStatus this[int variable]
    {
        get => IsRow(variable, out var i) ? solver.GetBasisStatus(rows[i]) : solver.GetBasisStatus(columns[variable]);
        set
        {
            if (IsRow(variable, out var i))
                solver.SetBasisStatus(rows[i], value);
            else
                solver.SetBasisStatus(columns[variable], value);
        }
    }

    public void SetBounds(int variable, double lower, double upper)
    {
        if (IsRow(variable, out var i))
            program.SetBounds(rows[i], lower, upper);
        else
            program.SetBounds(columns[variable], lower, upper);
    }

    public void SetCost(int column, double cost) => program.SetCost(columns[column], cost);

    public void SetCoefficient(int row, int column, double coefficient) =>
        program.SetCoefficient(rows[row - columns.Length], columns[column], coefficient);

    public SolveStatus Solve(Deadline deadline)
    {
        result = solver.Solve(deadline, result);
        Pivots += result.Statistics.Pivots;
        return result.Status;
    }

    public double Value(int variable) =>
        IsRow(variable, out var i) ? result.Activity(rows[i]) : result.Value(columns[variable]);

    /// <summary>At an optimum, the reduced cost of a column or the dual of a row.</summary>
    public double Marginal(int variable) =>
        IsRow(variable, out var i) ? result.Dual(rows[i]) : result.ReducedCost(columns[variable]);

    public double FarkasRay(int row) => result.FarkasRay(rows[row - columns.Length]);

    public double UnboundedRay(int column) => result.UnboundedRay(columns[column]);

    /// <summary>At an optimum, how much each basic variable changes as a nonbasic one rises by 1.</summary>
    public void FindEdge(int nonbasic, IndexedVector edge)
    {
        if (variableOfWorking is null)
        {
            variableOfWorking = new int[columns.Length + rows.Length];
            for (var k = 0; k < variableOfWorking.Length; k++)
                variableOfWorking[WorkingVariable(k)] = k;
        }
        solver.FindEdge(WorkingVariable(nonbasic), workingEdge);
        edge.Clear();
        foreach (var basic in workingEdge.Indices)
            edge.Append(variableOfWorking[basic], workingEdge[basic]);
    }

    public SimplexState SaveState(SimplexState? reuse = null) => solver.SaveState(reuse);

    /// <summary>Takes a basis that was saved by a subproblem with the same matrix.</summary>
    public void RestoreState(SimplexState state) => solver.RestoreState(state);

    private int WorkingVariable(int variable) =>
        IsRow(variable, out var i) ? solver.IndexOf(rows[i]) : solver.IndexOf(columns[variable]);

    private bool IsRow(int variable, out int row) => (row = variable - columns.Length) >= 0;
}
