namespace Boxstep;

/// <summary>What presolve has left of a program, and the way back to it.</summary>
/// <param name="program">
/// What is left. It has the same optimum, and each of its solutions gives one of the source.
/// </param>
/// <param name="rows">The source's number of each row.</param>
/// <param name="columns">The source's number of each column.</param>
/// <param name="sourceColumnCount">How many columns the source has.</param>
/// <param name="removals">The source's other columns, in the order of their removal.</param>
internal sealed class PresolvedProgram(
    IntegerProgram program, int[] rows, int[] columns, int sourceColumnCount, List<RemovedColumn> removals)
{
    public IntegerProgram Program => program;

    public int[] Rows => rows;

    public int[] Columns => columns;

    /// <summary>After a restart, the stage whose program is the source of this one.</summary>
    public PresolvedProgram? Earlier { get; set; }

    /// <summary>A solution of the first program of all, from one of this program.</summary>
    public double[] Postsolve(double[] values)
    {
        var whole = new double[sourceColumnCount];
        for (var j = 0; j < columns.Length; j++)
            whole[columns[j]] = values[j];
        for (var k = removals.Count - 1; k >= 0; k--)
            removals[k].Recover(whole);
        return Earlier?.Postsolve(whole) ?? whole;
    }

    /// <summary>The number that each column has in the first program of all.</summary>
    public int[] OriginalColumns =>
        field ??= Earlier is null ? columns : IntegerProgram.Pick(Earlier.OriginalColumns, columns);
}
