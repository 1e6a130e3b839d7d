namespace Boxstep;

/// <summary>Rounds each fractional integer in a direction that no row objects to, if all have one.</summary>
internal sealed class LockRounding(NodeState state)
{
    /// <summary>The number of rows that a rise of the literal can violate.</summary>
    public static int Locks(NodeState state, int literal) =>
        state.Domain.Rows.Uses(literal).Indices is var rows && rows is [RowPropagator.ObjectiveRow, ..]
            ? rows.Length - 1
            : rows.Length;

    public void Run(List<(int Column, double Value)> fractional)
    {
        var cost = state.Relaxation.Bound;
        foreach (var (column, value) in fractional)
            cost += state.Program.Cost[column] * (Rounded(column, value) - value);
        if (!(cost < state.Solutions.Cutoff))
            return;
        var point = state.Relaxation.Point();
        foreach (var (column, value) in fractional)
            point[column] = Rounded(column, value);
        state.Submit(point);
    }

    private double Rounded(int column, double value) =>
        Locks(state, 2 * column + 1) == 0 ? Math.Floor(value)
        : Locks(state, 2 * column) == 0 ? Math.Ceiling(value)
        : double.NaN;
}
