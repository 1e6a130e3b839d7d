namespace Boxstep;

/// <summary>
/// A combination ρᵀA of the program's rows. With ρ a row of B⁻¹ it is the pivot row α: the rate at which that
/// position's basic variable falls as each other variable rises.
/// </summary>
internal sealed class TableauRow(WorkingProgram program, Basis basis)
{
    private readonly MarkedVector sums = new();
    private readonly PackedVector entries = new();
    private readonly ColumnPricing byColumn = new(program, basis);
    private double[] products = [];

    /// <summary>ρ, by row.</summary>
    public IndexedVector Multipliers { get; } = new();

    /// <summary>Whether the entries are held as <see cref="DenseEntries"/>, which is faster if they are many.</summary>
    public bool IsDense { get; private set; }

    /// <summary>ρᵀA by variable, padded with zeros to whole blocks, while the row <see cref="IsDense"/>.</summary>
    public ReadOnlySpan<double> DenseEntries => sums.Values.AsSpan(0, program.PaddedCount);

    /// <summary>The nonzeros of ρᵀA. Asking for them makes the row sparse.</summary>
    public SparseLine Entries
    {
        get
        {
            if (IsDense)
                Pack();
            return entries.Line;
        }
    }

    /// <summary>After <see cref="PriceWith"/>: for each entry, the other vector times that variable's column.</summary>
    public double[] Products => products;

    public void Grow()
    {
        Multipliers.EnsureDimension(program.RowCount);
        Clear();
        sums.Resize(program.VariableCount);
        entries.Reserve(program.VariableCount);
    }

    /// <summary>Finds ρ for a position.</summary>
    public void Select(int position) => basis.Factors.SolveLeaving(position, Multipliers);

    /// <summary>Finds the entries of the nonbasic variables from ρ, by row, so that a sparse ρ costs little.</summary>
    public void Price()
    {
        var (matrix, rho) = (program.Matrix, Multipliers.Values);
        Clear();
        foreach (var row in Multipliers.Indices)
            sums.Add(matrix.ShownRow(row), rho.At(row));
        IsDense = !sums.HasMarks;
        if (!IsDense)
            Pack();
    }

    /// <summary>Finds the entries and the <see cref="Products"/>: in one pass by column, unless ρ is sparse.</summary>
    public void PriceWith(IndexedVector other)
    {
        Growth.Ensure(ref products, program.VariableCount + 1);
        if (IsCheaperByColumn())
        {
            Clear();
            byColumn.Price(Multipliers.Values, other.Values, entries, products);
            return;
        }

        Price();
        var variables = Entries.Indices;
        for (var k = 0; k < variables.Length; k++)
            products.At(k) = program.Matrix.Column(variables[k]).Dot(other.Values);
    }

    public double EntryOf(int variable) =>
        IsDense ? DenseEntries[variable]
        : Entries.Indices.IndexOf(variable) is >= 0 and var k ? Entries.Values[k]
        : 0;

    /// <summary>Adds a multiple of the entries to a padded vector.</summary>
    public void AddTo(double[] target, double multiple)
    {
        if (IsDense)
            VectorKernels.AddMultiple(target, DenseEntries, multiple);
        else
            Entries.AddTo(target, multiple);
    }

    private void Pack()
    {
        sums.MoveTo(entries);
        IsDense = false;
    }

    private void Clear()
    {
        if (IsDense)
            sums.Clear();
        IsDense = false;
    }

    /// <summary>
    /// By row, each entry that is found also costs an inner product of its own, so a few rows are enough to lose.
    /// </summary>
    private bool IsCheaperByColumn()
    {
        var budget = program.VariableCount / 2 + program.Matrix.ShownEntryCount / 10;
        foreach (var row in Multipliers.Indices)
        {
            if ((budget -= program.Matrix.ShownRow(row).Length) < 0)
                return true;
        }

        return false;
    }
}
