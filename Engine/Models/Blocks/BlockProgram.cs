namespace Boxstep;

/// <summary>One block as a linear program of its own, on a simplex that stays warm from one price to the next.</summary>
internal sealed class BlockProgram
{
    private static readonly SimplexOptions Options = new() { Presolve = false, PrimalTolerance = 1e-9 };

    private readonly LinearProgram whole;
    private readonly LinearProgram program = new();
    private readonly SimplexSolver solver;
    private readonly Constraint[] wholeRows;
    private readonly Variable[] wholeColumns;
    private readonly Constraint[] rows;
    private readonly Variable[] columns;
    private readonly long builtAt;
    private SimplexResult? result;

    public BlockProgram(BlockStructure structure, int block)
    {
        whole = structure.Program;
        builtAt = structure.ColumnVersion;
        wholeRows = Array.ConvertAll(structure.BlockRows[block], whole.ConstraintAt);
        wholeColumns = Array.ConvertAll(structure.BlockColumns[block], whole.VariableAt);
        rows = Array.ConvertAll(wholeRows, row => program.AddConstraint(whole.GetLower(row), whole.GetUpper(row)));
        columns = new Variable[wholeColumns.Length];
        var (where, coefficients) = (new Constraint[rows.Length], new double[rows.Length]);
        for (var j = 0; j < columns.Length; j++)
        {
            var (column, length) = (wholeColumns[j].Slot, 0);
            foreach (var (row, coefficient) in whole.Matrix.Column(column))
            {
                if (!structure.IsCoupling(row))
                    (where[length], coefficients[length++]) = (rows[structure.PositionOfRow(row)], coefficient);
            }
            columns[j] = program.AddVariable(
                0, whole.Columns.Lower(column), whole.Columns.Upper(column), where.AsSpan(0, length),
                coefficients.AsSpan(0, length));
        }
        solver = new SimplexSolver(program, Options);
    }

    public SolveStatus Status => result!.Status;

    /// <summary>The slot in the whole program of the block's first row.</summary>
    public int FirstRow => wholeRows[0].Slot;

    /// <summary>The optimal point, or the ray, of the last solve; null if it ended otherwise.</summary>
    public BlockProposal? Proposal { get; private set; }

    /// <summary>Takes over the edited bounds, if the block still has the same rows, columns and coefficients.</summary>
    public bool TryUpdate(BlockStructure structure, int block)
    {
        if (!wholeRows.SequenceEqual(structure.BlockRows[block].Select(whole.ConstraintAt)) ||
            !wholeColumns.SequenceEqual(structure.BlockColumns[block].Select(whole.VariableAt)) ||
            Array.Exists(wholeColumns, column => whole.WasRewrittenSince(column.Slot, builtAt)))
        {
            return false;
        }
        for (var i = 0; i < rows.Length; i++)
            program.SetBounds(rows[i], whole.GetLower(wholeRows[i]), whole.GetUpper(wholeRows[i]));
        for (var j = 0; j < columns.Length; j++)
            program.SetBounds(columns[j], whole.GetLower(wholeColumns[j]), whole.GetUpper(wholeColumns[j]));
        Proposal = null;
        return true;
    }

    /// <summary>Starts from the basis of the block that this one replaces, as far as they share rows and columns.</summary>
    public void StartFrom(BlockProgram old)
    {
        var (oldRows, oldColumns) = (old.wholeRows.Zip(old.rows).ToDictionary(), old.wholeColumns.Zip(old.columns).ToDictionary());
        for (var i = 0; i < rows.Length; i++)
        {
            if (oldRows.TryGetValue(wholeRows[i], out var row))
                solver.SetStatus(rows[i], old.solver.GetStatus(row));
        }
        for (var j = 0; j < columns.Length; j++)
        {
            if (oldColumns.TryGetValue(wholeColumns[j], out var column))
                solver.SetStatus(columns[j], old.solver.GetStatus(column));
        }
    }

    /// <summary>Solves the block at the coupling's prices.</summary>
    /// <returns>The number of pivots.</returns>
    public long Solve(BlockCoupling coupling, Deadline deadline)
    {
        program.Sense = whole.Sense;
        for (var j = 0; j < columns.Length; j++)
            program.SetCost(columns[j], coupling.PricedCost(j));
        result = solver.Solve(deadline, result);
        Proposal = Status is SolveStatus.Optimal or SolveStatus.Unbounded ? ReadProposal(result) : null;
        return result.Statistics.Pivots;
    }

    /// <summary>Writes the duals of the block's rows by slot, or their Farkas ray if the block is infeasible.</summary>
    public void ReadMultipliers(double[] multipliers)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            multipliers[wholeRows[i].Slot] =
                Status == SolveStatus.Infeasible ? result!.FarkasRay(rows[i]) : result!.Dual(rows[i]);
        }
    }

    private BlockProposal ReadProposal(SimplexResult solution)
    {
        const int MostOnStack = 512;
        var isRay = solution.Status == SolveStatus.Unbounded;
        var where = columns.Length <= MostOnStack ? stackalloc int[columns.Length] : new int[columns.Length];
        var values = columns.Length <= MostOnStack ? stackalloc double[columns.Length] : new double[columns.Length];
        var length = 0;
        for (var j = 0; j < columns.Length; j++)
        {
            where[length] = wholeColumns[j].Slot;
            values[length] = isRay ? solution.UnboundedRay(columns[j]) : solution.Value(columns[j]);
            length += values[length] != 0 ? 1 : 0;
        }

        // Near the optimum most blocks stay at their vertex, whose cut is then made only once.
        var isSame = Proposal?.IsRay == isRay &&
            where[..length].SequenceEqual(Proposal.Entries.Indices) && values[..length].SequenceEqual(Proposal.Entries.Values);
        return isSame ? Proposal! : new BlockProposal(FirstRow, [.. where[..length]], [.. values[..length]], isRay);
    }
}
