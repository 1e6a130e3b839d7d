using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>A lower bound on a literal that depends on a binary column, as in x ≤ u y.</summary>
internal readonly record struct VariableBound(int Binary, double IfZero, double IfOne)
{
    public static VariableBound None => new(-1, 0, 0);

    public double Slope => IfOne - IfZero;

    public double At(double binary) => IfZero + Slope * binary;
}

/// <summary>The variable bounds of the columns that are not binary: from rows of two terms, and from probing.</summary>
internal sealed class VariableBounds
{
    /// <summary>A literal keeps no more than so many.</summary>
    private const int MostPerLiteral = 32;

    private readonly List<VariableBound>?[] bounds;

    public VariableBounds(IntegerProgram program)
    {
        bounds = new List<VariableBound>?[2 * program.ColumnCount];
        for (var i = 0; i < program.RowCount; i++)
        {
            var row = program.Matrix.Row(i);
            if (row.Length != 2 || program.IsBinary(row.Indices[0]) == program.IsBinary(row.Indices[1]))
                continue;
            var k = program.IsBinary(row.Indices[0]) ? 0 : 1;
            var (binary, slope, column, entry) = (row.Indices[k], row.Values[k], row.Indices[1 - k], row.Values[1 - k]);
            var size = Math.Abs(entry);
            if (program.RowLower[i] is var lower && double.IsFinite(lower))
                Add(BoundChange.LiteralOf(column, entry), new(binary, lower / size, (lower - slope) / size));
            if (program.RowUpper[i] is var upper && double.IsFinite(upper))
                Add(BoundChange.LiteralOf(column, -entry), new(binary, -upper / size, (slope - upper) / size));
        }
    }

    public ReadOnlySpan<VariableBound> Of(int literal) => CollectionsMarshal.AsSpan(bounds[literal]);

    /// <summary>Adds a bound, or strengthens the one that has the same binary.</summary>
    public void Add(int literal, VariableBound bound)
    {
        if (!(Math.Abs(bound.IfZero) + Math.Abs(bound.IfOne) <= MipTolerances.LargestDerivedBound))
            return;
        var list = bounds[literal] ??= [];
        foreach (ref var old in CollectionsMarshal.AsSpan(list))
        {
            if (old.Binary != bound.Binary)
                continue;
            old = new(old.Binary, Math.Max(old.IfZero, bound.IfZero), Math.Max(old.IfOne, bound.IfOne));
            return;
        }

        if (list.Count < MostPerLiteral)
            list.Add(bound);
    }
}
