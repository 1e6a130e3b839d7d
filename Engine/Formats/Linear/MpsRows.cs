namespace Boxstep;

/// <summary>
/// The rows as an MPS file states them, the objective among them: each has a kind (N, L, G or E), a right-hand side
/// and perhaps a range.
/// </summary>
internal sealed class MpsRows
{
    private readonly List<(char Kind, double? RightHandSide, double? Range)> rows = [];

    public NameIndex Names { get; } = new();

    public char Kind(int row) => rows[row].Kind;

    public double RightHandSide(int row) => rows[row].RightHandSide ?? 0;

    public bool TryAdd(string name, char kind)
    {
        if (!Names.TryAdd(name))
            return false;
        rows.Add((kind, null, null));
        return true;
    }

    /// <summary>Sets the right-hand side or the range, unless the row has a different one already.</summary>
    public bool TrySet(int row, bool isRange, double value)
    {
        var old = rows[row];
        rows[row] = isRange ? old with { Range = value } : old with { RightHandSide = value };
        return ((isRange ? old.Range : old.RightHandSide) ?? value) == value;
    }

    /// <summary>The row's bounds if its right-hand side were <paramref name="side"/>.</summary>
    public (double Lower, double Upper) Bounds(int row, double side) => (rows[row].Kind, rows[row].Range) switch
    {
        ('L', var range) => (range is { } width ? side - Math.Abs(width) : double.NegativeInfinity, side),
        ('G', var range) => (side, range is { } width ? side + Math.Abs(width) : double.PositiveInfinity),
        ('E', var range) => (side + Math.Min(0, range ?? 0), side + Math.Max(0, range ?? 0)),
        _ => (double.NegativeInfinity, double.PositiveInfinity),
    };
}
