using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// The record of a Gaussian elimination: its pivots in order, and the entries of L and U that each gave. The rank of
/// a row or a column is the number of the step that pivoted on it. Columns go by their position in the basis.
/// </summary>
internal sealed class Elimination
{
    public const int Unranked = -1;

    /// <summary>A column with no larger entry left depends on those before it.</summary>
    public const double SmallestPivot = 1e-10;

    private int[] rankOfRow = [];
    private int[] rankOfPosition = [];
    private int[] rowOfRank = [];
    private int[] positionOfRank = [];
    private double[] inversePivots = [];
    private Entry[] lower = [];
    private Entry[] upper = [];
    private int lowerCount;
    private int upperCount;

    /// <summary>The number of pivots so far.</summary>
    public int Rank { get; private set; }

    /// <summary>A rough count of the operations spent.</summary>
    public long Work { get; set; }

    public int[] RankOfRow => rankOfRow;

    public int[] RankOfPosition => rankOfPosition;

    public int[] RowOfRank => rowOfRank;

    public int[] PositionOfRank => positionOfRank;

    public double[] InversePivots => inversePivots;

    /// <summary>The multipliers, each in the column of the pivot that it was divided by.</summary>
    public Span<Entry> Lower => lower.AsSpan(0, lowerCount);

    /// <summary>The entries of pivot rows, without the pivots.</summary>
    public Span<Entry> Upper => upper.AsSpan(0, upperCount);

    /// <summary>Starts again, with room for so many rows, positions and ranks.</summary>
    public void Reset(int room)
    {
        Growth.Ensure(ref rankOfRow, room);
        Growth.Ensure(ref rankOfPosition, room);
        Growth.Ensure(ref rowOfRank, room);
        Growth.Ensure(ref positionOfRank, room);
        Growth.Ensure(ref inversePivots, room);
        rankOfRow.AsSpan(0, room).Fill(Unranked);
        rankOfPosition.AsSpan(0, room).Fill(Unranked);
        Work = Rank = lowerCount = upperCount = 0;
    }

    /// <summary>Takes the pivots of another elimination, with the room that it has, but not its entries.</summary>
    public void CopyPivotsFrom(Elimination source, int room)
    {
        Growth.Copy(source.rankOfRow.AsSpan(0, room), ref rankOfRow);
        Growth.Copy(source.rankOfPosition.AsSpan(0, room), ref rankOfPosition);
        Growth.Copy(source.rowOfRank.AsSpan(0, room), ref rowOfRank);
        Growth.Copy(source.positionOfRank.AsSpan(0, room), ref positionOfRank);
        Growth.Copy(source.inversePivots.AsSpan(0, room), ref inversePivots);
        (Rank, Work) = (source.Rank, source.Work);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddPivot(int row, int position, double pivot)
    {
        rowOfRank[Rank] = row;
        rankOfRow[row] = Rank;
        MovePivot(position, pivot);
    }

    /// <summary>Gives a position the next rank, as an update does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MovePivot(int position, double pivot)
    {
        positionOfRank[Rank] = position;
        inversePivots[Rank] = 1 / pivot;
        rankOfPosition[position] = Rank++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLower(int row, int position, double multiplier) =>
        Add(ref lower, ref lowerCount, new Entry(row, position, multiplier));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddUpper(int row, int position, double value) =>
        Add(ref upper, ref upperCount, new Entry(row, position, value));

    /// <summary>Keeps an entry unless it is negligible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref Entry[] entries, ref int count, Entry entry)
    {
        if (count == entries.Length)
            Array.Resize(ref entries, 2 * count + 64);
        entries.At(count) = entry;
        count += Branchless.Count(Math.Abs(entry.Value) > MarkedVector.Negligible);
    }

    internal record struct Entry(int Row, int Column, double Value);
}
