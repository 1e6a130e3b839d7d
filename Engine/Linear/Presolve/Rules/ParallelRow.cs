using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>Drops a row that is a multiple of another, which takes over its bounds.</summary>
internal sealed class ParallelRow(int row, int kept, double multiple, Interval before, Interval after) : Reduction
{
    public static void Sweep(ShrinkingProgram program)
    {
        var firstByHash = new Dictionary<long, int>(program.RowsLeft);
        var scattered = new double[program.Matrix.ColumnCount];
        for (var row = 0; row < program.Matrix.RowCount; row++)
        {
            var line = program.Matrix.Row(row);
            if (!program.VisitRow(row) || line.Length < 2)
                continue;
            ref var first = ref CollectionsMarshal.GetValueRefOrAddDefault(firstByHash, Hash(line), out var exists);
            if (!exists)
                first = row;
            else if (Multiple(line, program.Matrix.Row(first), scattered) is var multiple and not 0)
                TryMerge(program, row, first, multiple);
        }
    }

    /// <summary>If the kept row rests at a bound that the dropped one gave it, the two change places.</summary>
    public override void Undo(PostsolveBasis basis)
    {
        var side = basis.Rows[kept];
        if (before.At(side) == after.At(side))
            return;
        (basis.Rows[row], basis.Duals[row]) = (PostsolveBasis.Scaled(side, multiple), basis.Duals[kept] / multiple);
        (basis.Rows[kept], basis.Duals[kept]) = (BasisStatus.Basic, 0);
    }

    private static void TryMerge(ShrinkingProgram program, int row, int kept, double multiple)
    {
        var before = program.RowBounds(kept);
        if (!before.TryIntersect(program.RowBounds(row) / multiple, out var after))
            return;
        program.Record(new ParallelRow(row, kept, multiple, before, after));
        program.RemoveRow(row);
        program.SetRowBounds(kept, after);
    }

    /// <summary>The same for a line and its multiples, in any order of entries.</summary>
    private static long Hash(SparseLine line)
    {
        var (lowest, scale) = (int.MaxValue, 0.0);
        foreach (var (index, value) in line)
        {
            if (index < lowest)
                (lowest, scale) = (index, value);
        }

        var (hash, inverse) = (0UL, 1 / scale);
        foreach (var (index, value) in line)
        {
            var rounded = BitConverter.SingleToUInt32Bits((float)(value * inverse));
            var mixed = ((ulong)index << 32 | rounded) * 0x9E3779B97F4A7C15;
            hash += mixed ^ mixed >> 29;
        }

        return (long)hash;
    }

    /// <summary>The factor by which the other line gives this one; 0 if there is none.</summary>
    private static double Multiple(SparseLine line, SparseLine other, double[] scattered)
    {
        if (line.Length != other.Length)
            return 0;
        other.AddTo(scattered, 1);
        var multiple = line.Values[0] / scattered[line.Indices[0]];
        var agree = true;
        foreach (var (index, value) in line)
            agree &= Math.Abs(value - multiple * scattered[index]) <= SimplexTolerances.CancelledSum * Math.Abs(value);
        other.AddTo(scattered, -1);
        return agree ? multiple : 0;
    }
}
