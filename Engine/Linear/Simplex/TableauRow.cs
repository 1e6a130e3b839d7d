using System.Runtime.Intrinsics;

namespace Boxstep;

/// <summary>
/// A combination ρᵀA of the program's rows. With ρ a row of B⁻¹ it is the pivot row α: the rate at which that
/// position's basic variable falls as each other variable rises.
/// </summary>
internal sealed class TableauRow(WorkingProgram program, Basis basis)
{
    private readonly MarkedVector sums = new();
    private readonly PackedVector entries = new();
    private Vector128<double>[] pairs = [];
    private double[] products = [];

    /// <summary>ρ, by row.</summary>
    public IndexedVector Multipliers { get; } = new();

    /// <summary>ρᵀA, in order of variable.</summary>
    public SparseLine Entries => entries.Line;

    /// <summary>After <see cref="PriceWith"/>: for each entry, the other vector times that variable's column.</summary>
    public double[] Products => products;

    public void Grow()
    {
        Multipliers.EnsureDimension(program.RowCount);
        sums.Resize(program.VariableCount);
        entries.Reserve(program.VariableCount);
    }

    /// <summary>Finds ρ for a position.</summary>
    public void Select(int position) => basis.Factors.SolveLeaving(position, Multipliers);

    /// <summary>Finds the entries of the nonbasic variables from ρ, by row, so that a sparse ρ costs little.</summary>
    public void Price()
    {
        var (matrix, rho) = (program.Matrix, Multipliers.Values);
        foreach (var row in Multipliers.Indices)
            sums.Add(matrix.ShownRow(row), rho.At(row));
        sums.MoveTo(entries);
    }

    /// <summary>Finds the entries and the <see cref="Products"/>: in one pass by column, unless ρ is sparse.</summary>
    public void PriceWith(IndexedVector other)
    {
        Growth.Ensure(ref products, program.VariableCount + 1);
        var (matrix, rowWork) = (program.Matrix, 0);
        foreach (var row in Multipliers.Indices)
            rowWork += matrix.ShownRow(row).Length;
        if (rowWork > program.VariableCount / 2 + matrix.ShownEntryCount / 10)
        {
            PriceByColumn(other);
            return;
        }

        Price();
        var variables = Entries.Indices;
        for (var k = 0; k < variables.Length; k++)
            products.At(k) = matrix.Column(variables[k]).Dot(other.Values);
    }

    /// <summary>Finds the entries of all variables, basic ones too.</summary>
    public void PriceAll()
    {
        foreach (var row in Multipliers.Indices)
            sums.Add(program.Matrix.Row(row), Multipliers[row]);
        sums.MoveTo(entries);
    }

    public double EntryOf(int variable) =>
        Entries.Indices.BinarySearch(variable) is >= 0 and var k ? Entries.Values[k] : 0;

    private void PriceByColumn(IndexedVector other)
    {
        Growth.Ensure(ref pairs, program.RowCount);
        var (both, rho, second) = (pairs, Multipliers.Values, other.Values);
        for (var row = program.RowCount - 1; row >= 0; row--)
            both[row] = Vector128.Create(rho[row], second[row]);
        var (matrix, statuses, count) = (program.Matrix, basis.Statuses, 0);
        var (variables, alpha, others) = (entries.Indices, entries.Values, products);
        for (var j = 0; j < matrix.ColumnCount; j++)
        {
            variables.At(count) = j;
            count += Branchless.Count(statuses.At(j) != BasisStatus.Basic);
        }

        var kept = 0;
        foreach (var j in variables.AsSpan(0, count))
        {
            var dots = matrix.Column(j).Dot(both);
            variables.At(kept) = j;
            alpha.At(kept) = dots[0];
            others.At(kept) = dots[1];
            kept += Branchless.Count(Math.Abs(dots[0]) > MarkedVector.Negligible);
        }

        entries.Count = kept;
    }
}
