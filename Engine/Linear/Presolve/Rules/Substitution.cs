namespace Boxstep;

/// <summary>
/// Solves an equation for one of its columns, and puts the result in that column's other rows. The equation can then
/// go if it has just one other column, which inherits the bounds, or if the rows imply the column's bounds anyway.
/// </summary>
internal sealed class Substitution(int row, int savedColumn, double pivot) : Reduction
{
    /// <summary>The least share of its row's and its column's largest entry that a pivot may have.</summary>
    private const double PivotThreshold = 0.01;
    private const int MostFill = 10;
    private const int LongestColumn = 30;

    /// <summary>Fill is not even counted if it could be more than this.</summary>
    private const int HopelessFill = 100;

    /// <summary>Eliminates the shorter column of an equation with two.</summary>
    public static bool TryDoubleton(ShrinkingProgram program, int row)
    {
        var line = program.Matrix.Row(row);
        if (line.Length != 2 || !program.RowBounds(row).IsPoint)
            return false;
        var k = program.Matrix.Column(line.Indices[0]).Length <= program.Matrix.Column(line.Indices[1]).Length ? 0 : 1;
        if (!IsStable(line, line.Values[k]))
            k = 1 - k;
        Apply(program, row, line.Indices[k], line.Values[k]);
        SingletonRow.TryApply(program, row);
        return true;
    }

    /// <summary>
    /// Eliminates a column whose bounds are implied, by its shortest equation, if that adds few entries.
    /// </summary>
    public static bool TryImpliedFree(ShrinkingProgram program, int column)
    {
        var entries = program.Matrix.Column(column);
        if (entries.Length > LongestColumn || !TryChooseEquation(program, entries, out var row, out var pivot)
            || !IsImpliedFree(program, column) || !IsStable(program.Matrix.Row(row), pivot)
            || Fill(program.Matrix, row, column) > MostFill)
        {
            return false;
        }

        Apply(program, row, column, pivot);
        program.RemoveRow(row);
        return true;
    }

    public static bool IsImpliedFree(ShrinkingProgram program, int column)
    {
        var bounds = program.ColumnBounds(column);
        var (lower, upper) = Interval.Everything;
        foreach (var (row, entry) in program.Matrix.Column(column))
        {
            var implied = program.ImpliedBounds(row, column, entry);
            (lower, upper) = (Branchless.Max(lower, implied.Lower), Branchless.Min(upper, implied.Upper));
            if (bounds.Contains(new Interval(lower, upper)))
                return true;
        }

        return false;
    }

    public static bool IsStable(SparseLine line, double pivot) =>
        Math.Abs(pivot) >= PivotThreshold * VectorKernels.MaxMagnitude(line.Values);

    /// <summary>Each other row had lost a multiple of the equation, whose dual value now makes up for that.</summary>
    public override void Undo(PostsolveBasis basis)
    {
        var own = basis.Duals[row];
        basis.Duals[row] = 0;
        basis.Duals[row] = own - basis.SavedLines[savedColumn].Dot(basis.Duals) / pivot;
        basis.Rows[row] = PostsolveBasis.SideOf(basis.Duals[row]);
    }

    private static bool TryChooseEquation(ShrinkingProgram program, SparseLine column, out int row, out double pivot)
    {
        (row, pivot) = (-1, 0);
        var tooLong = column.Length <= 2 ? int.MaxValue : 3 + HopelessFill / (column.Length - 2);
        foreach (var (candidate, entry) in column)
        {
            var length = program.Matrix.Row(candidate).Length;
            if (length < tooLong & program.RowBounds(candidate).IsPoint && IsStable(column, entry))
                (tooLong, row, pivot) = (length, candidate, entry);
        }

        return row >= 0;
    }

    /// <summary>The entries gained less those lost, counted only until there are too many.</summary>
    private static int Fill(SparseMatrix matrix, int row, int column)
    {
        var equation = matrix.Row(row);
        var rows = matrix.Column(column).Indices;
        var fill = 1 - equation.Length - rows.Length;
        if (fill + (equation.Length - 1L) * (rows.Length - 1) <= MostFill)
            return MostFill;
        foreach (var target in rows)
        {
            for (var k = 0; k < equation.Length && target != row && fill <= MostFill; k++)
                fill += Branchless.Count(matrix.Get(target, equation.Indices[k]) == 0);
        }

        return fill;
    }

    private static void Apply(ShrinkingProgram program, int row, int column, double pivot)
    {
        var savedColumn = program.Save(program.Matrix.Column(column));
        program.Record(new Substitution(row, savedColumn, pivot));
        var side = program.RowBounds(row).Lower;
        SlackColumn.Apply(program, row, column, pivot);
        if (program.Saved(savedColumn).Length == 1)
            return;

        // New entries may move the matrix's lines, so the equation is read from a copy.
        var equation = program.Saved(program.Save(program.Matrix.Row(row)));
        foreach (var (target, entry) in program.Saved(savedColumn))
        {
            if (target == row)
                continue;
            var multiple = -entry / pivot;
            program.SetRowBounds(target, program.RowBounds(target) + multiple * side);
            foreach (var (other, value) in equation)
                program.AddToEntry(target, other, multiple * value);
        }
    }
}
