namespace Boxstep;

/// <summary>A point or a ray of one block: the solution behind a cut, and a column of the master (4.5).</summary>
/// <param name="row">The slot of a row of the block, by which it finds the block again after edits.</param>
/// <param name="columns">The slots of the variables that are not zero.</param>
/// <param name="values">Their values.</param>
/// <param name="isRay">Whether this is a direction in which the block has no end.</param>
internal sealed class BlockProposal(int row, int[] columns, double[] values, bool isRay)
{
    public int Row => row;

    public SparseLine Entries => new(columns, values);

    public bool IsRay => isRay;
}
