namespace Boxstep;

/// <summary>
/// A basis on its way back through the reductions, with the dual solution that decides between statuses. Primal values
/// are not needed: they follow from the basis at the end, when the whole program is factorised and checked.
/// </summary>
internal sealed class PostsolveBasis
{
    /// <summary>Starts with every row basic, which is how a row that was dropped comes back.</summary>
    public PostsolveBasis(int rowCount, int columnCount, SparseLines savedLines)
    {
        (Rows, Duals) = (new BasisStatus[rowCount], new double[rowCount]);
        (Columns, ReducedCosts) = (new BasisStatus[columnCount], new double[columnCount]);
        SavedLines = savedLines;
        Array.Fill(Rows, BasisStatus.Basic);
    }

    public BasisStatus[] Rows { get; }

    public BasisStatus[] Columns { get; }

    public double[] Duals { get; }

    public double[] ReducedCosts { get; }

    /// <summary>The lines that <see cref="ShrinkingProgram.Save"/> kept.</summary>
    public SparseLines SavedLines { get; }

    /// <summary>The bound that holds a fixed variable or an equation: the one that its price pushes against.</summary>
    public static BasisStatus SideOf(double price) => price < 0 ? BasisStatus.AtUpper : BasisStatus.AtLower;

    /// <summary>The status of a multiple of something: a negative factor exchanges the bounds.</summary>
    public static BasisStatus Scaled(BasisStatus status, double factor) => status switch
    {
        BasisStatus.AtLower when factor < 0 => BasisStatus.AtUpper,
        BasisStatus.AtUpper when factor < 0 => BasisStatus.AtLower,
        _ => status,
    };
}
