namespace Boxstep;

/// <summary>
/// Column j dominates column k if it costs no more and is no worse in any row, so that a unit can always be moved from
/// k to j. Then k goes to its lower bound if j has no upper bound, or if both are binary and cannot both be 1 (Gamrath,
/// Koch, Martin, Miltenberger and Weninger, 2015). Of parallel columns, this keeps the cheapest.
/// </summary>
internal sealed class ColumnDomination
{
    private readonly PresolveWorkspace workspace;
    private readonly IntegerProgram program;
    private readonly Signature[] signatures;
    private readonly double[] dense;
    private readonly double[] rooms;
    private long work;

    private ColumnDomination(PresolveWorkspace workspace)
    {
        (this.workspace, program, dense) = (workspace, workspace.Program, new double[workspace.Program.RowCount]);
        (signatures, rooms) = (new Signature[program.ColumnCount], new double[2 * program.RowCount]);
        Array.Fill(rooms, double.NaN);
        for (var column = 0; column < signatures.Length; column++)
            signatures[column] = Sign(column);
    }

    public static void Sweep(PresolveWorkspace workspace) => new ColumnDomination(workspace).Sweep();

    /// <summary>Only columns that agree in all rows with two sides are compared.</summary>
    private void Sweep()
    {
        int[] order = [.. Enumerable.Range(0, program.ColumnCount).Where(j => program.Matrix.Column(j).Length > 0)];
        var hashes = Array.ConvertAll(order, j => signatures[j].TwoSidedHash);
        Array.Sort(hashes, order);
        var workLimit = 100_000 + 20L * program.Matrix.EntryCount;
        for (int start = 0, end = 0; start < order.Length; start = end)
        {
            while (end < order.Length && hashes[end] == hashes[start])
                end++;
            for (var k = start; k < end && end - start > 1 && work < workLimit; k++)
                Examine(order[k], order.AsSpan(start..end));
        }
    }

    private void Examine(int column, ReadOnlySpan<int> candidates)
    {
        if (double.IsInfinity(program.Lower[column]))
            return;
        foreach (var row in program.Matrix.Column(column).Indices)
        {
            if (program.Matrix.Row(row).Length < candidates.Length)
                candidates = program.Matrix.Row(row).Indices;
        }

        work += candidates.Length;
        var own = signatures[column];
        foreach (var other in candidates)
        {
            ref var theirs = ref signatures[other];
            if (((theirs.Harms & ~own.Harms) | (own.Helps & ~theirs.Helps)) == 0 && other != column
                && theirs.TwoSidedHash == own.TwoSidedHash && program.Cost[other] <= program.Cost[column]
                && Replaces(other, column))
            {
                workspace.Fix(column, program.Lower[column]);
                return;
            }
        }
    }

    private bool Replaces(int better, int worse)
    {
        var isUnlimited = double.IsInfinity(program.Upper[better])
            && (program.IsInteger[worse] || !program.IsInteger[better]);
        if (!isUnlimited && !(program.IsBinary(better) && program.IsBinary(worse)))
            return false;
        var first = program.Matrix.Column(better);
        var second = program.Matrix.Column(worse);
        work += first.Length + second.Length;
        second.AddTo(dense, 1);
        var (isNoWorse, isExclusive) = (true, false);
        foreach (var (row, entry) in first)
        {
            isNoWorse &= Allows(row, entry - dense[row]);
            isExclusive = isExclusive || (isNoWorse && !isUnlimited && Excludes(row, entry, dense[row]));
            dense[row] = 0;
        }

        foreach (var row in second.Indices)
            (isNoWorse, dense[row]) = (isNoWorse && Allows(row, -dense[row]), 0);
        return isNoWorse && (isUnlimited || isExclusive);
    }

    private bool Allows(int row, double change) =>
        change == 0 || double.IsInfinity(change > 0 ? program.RowUpper[row] : program.RowLower[row]);

    /// <summary>
    /// Whether two binaries with these entries cannot both be 1. Fixings since the first look only help.
    /// </summary>
    private bool Excludes(int row, double first, double second)
    {
        if (first * second <= 0)
            return false;
        ref var room = ref rooms[2 * row + Branchless.SignBit(first)];
        if (double.IsNaN(room))
        {
            var activity = workspace.Activity(row);
            room = MipTolerances.Feasibility + (first > 0
                ? program.RowUpper[row] - activity.Least + MipTolerances.SumError * activity.LeastSize
                : activity.Greatest - program.RowLower[row] + MipTolerances.SumError * activity.GreatestSize);
        }

        return Math.Abs(first + second) > room;
    }

    private Signature Sign(int column)
    {
        var signature = default(Signature);
        foreach (var (row, entry) in program.Matrix.Column(column))
        {
            if (double.IsFinite(program.RowLower[row]) && double.IsFinite(program.RowUpper[row]))
                signature.TwoSidedHash += TermHash.Of(row, entry);
            else if (Allows(row, entry))
                signature.Helps |= 1UL << row;
            else
                signature.Harms |= 1UL << row;
        }

        return signature;
    }

    /// <summary>
    /// The bits are the rows, modulo 64, that a rise of the column takes from or towards their one side.
    /// </summary>
    private record struct Signature(long TwoSidedHash, ulong Helps, ulong Harms);
}
