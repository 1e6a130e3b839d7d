namespace Boxstep;

/// <summary>
/// The point to cut off, with the global bounds around it. Columns and row activities are both variables here, numbered
/// as the relaxation numbers them.
/// </summary>
internal sealed class SeparationPoint(IntegerProgram program, Domain domain, NodeRelaxation relaxation)
{
    private readonly VariableBound[] nearest = new VariableBound[2 * program.ColumnCount];
    private double[] values = [];

    public IntegerProgram Program => program;

    public Domain Domain => domain;

    public NodeRelaxation Relaxation => relaxation;

    public RelaxationRows Rows => relaxation.Rows;

    public VariableBounds VariableBounds { get; } = new(program);

    public int ColumnCount { get; } = program.ColumnCount;

    /// <summary>The value of each variable.</summary>
    public double[] Values => values;

    public List<(int Column, double Value)> Fractional { get; } = [];

    /// <summary>Whether the point is the root's, where more effort pays.</summary>
    public bool IsAtRoot => domain.Level == 0;

    public double Lower(int variable) =>
        variable < ColumnCount ? domain.GlobalLower(variable) : Rows.Lower(variable - ColumnCount);

    public double Upper(int variable) =>
        variable < ColumnCount ? domain.GlobalUpper(variable) : Rows.Upper(variable - ColumnCount);

    /// <summary>The variable bound on a literal that is nearest to the point; its binary is −1 if none is.</summary>
    public ref readonly VariableBound NearestBound(int literal) => ref nearest[literal];

    /// <summary>How far a literal lies above that variable bound.</summary>
    public double DistanceFrom(int literal, in VariableBound bound) => bound.Binary < 0
        ? double.PositiveInfinity
        : ((literal & 1) == 0 ? 1 : -1) * values[literal >> 1] - bound.At(values[bound.Binary]);

    /// <summary>How far a column lies from the nearest of its bounds and variable bounds.</summary>
    public double DistanceToBounds(int column) => Math.Min(
        Math.Min(values[column] - Lower(column), Upper(column) - values[column]),
        Math.Min(DistanceFrom(2 * column, nearest[2 * column]), DistanceFrom(2 * column + 1, nearest[2 * column + 1])));

    /// <summary>How far a row's activity lies from the nearer of its sides.</summary>
    public double Slack(int row) =>
        Math.Min(values[ColumnCount + row] - Rows.Lower(row), Rows.Upper(row) - values[ColumnCount + row]);

    /// <summary>Takes the relaxation's optimum.</summary>
    public void Update()
    {
        Growth.Ensure(ref values, ColumnCount + Rows.Count);
        relaxation.CopyValues(values.AsSpan(0, ColumnCount + Rows.Count));
        relaxation.ListFractional(Fractional);
        ChooseVariableBounds();
    }

    /// <summary>
    /// Among bounds that are equally near, the one whose binary is most fractional gives the best cuts.
    /// </summary>
    public void ChooseVariableBounds()
    {
        for (var literal = 0; literal < nearest.Length; literal++)
        {
            var (best, least) = (VariableBound.None, double.PositiveInfinity);
            foreach (var bound in VariableBounds.Of(literal))
            {
                var distance = DistanceFrom(literal, bound)
                    + MipTolerances.Feasibility * Math.Abs(values[bound.Binary] - 0.5);
                if (distance < least && domain.IsBinary(bound.Binary))
                    (best, least) = (bound, distance);
            }

            nearest[literal] = best;
        }
    }
}
