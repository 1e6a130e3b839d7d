namespace Boxstep;

/// <summary>
/// A combination ρᵀA of the program's rows. With ρ a row of B⁻¹ it is the pivot row α: the rate at which that
/// position's basic variable falls as each other variable rises.
/// </summary>
internal sealed class TableauRow(WorkingProgram program, Basis basis)
{
    private readonly MarkedVector sums = new();
    private readonly PackedVector entries = new();

    /// <summary>ρ, by row.</summary>
    public IndexedVector Multipliers { get; } = new();

    /// <summary>ρᵀA, in order of variable. Basic variables are in it too.</summary>
    public SparseLine Entries => entries.Line;

    public void Grow()
    {
        Multipliers.EnsureDimension(program.RowCount);
        sums.Resize(program.VariableCount);
        entries.Reserve(program.VariableCount);
    }

    /// <summary>Finds ρ for a position.</summary>
    public void Select(int position) => basis.Factors.SolveLeaving(position, Multipliers);

    /// <summary>Finds the entries from ρ, by row, so that a sparse ρ costs little.</summary>
    public void Price()
    {
        var (matrix, rho) = (program.Matrix, Multipliers.Values);
        var rows = Multipliers.Indices;
        var k = 0;
        for (var budget = program.VariableCount / 4; k < rows.Length && budget > 0; k++)
        {
            var row = matrix.Row(rows[k]);
            sums.Add(row, rho.At(rows[k]));
            budget -= row.Length;
        }

        if (k < rows.Length)
        {
            var dense = sums.Values;
            foreach (var row in rows[k..])
                matrix.Row(row).AddTo(dense, rho.At(row));
            sums.Remark();
        }

        sums.MoveTo(entries);
    }

    public double EntryOf(int variable) =>
        Entries.Indices.BinarySearch(variable) is >= 0 and var k ? Entries.Values[k] : 0;
}
