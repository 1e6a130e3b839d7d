namespace Boxstep;

/// <summary>
/// Where each variable and constraint has its status in a <see cref="SimplexState"/>. The states of one solver share it
/// while nothing is added or removed.
/// </summary>
/// <param name="Roster">The handles; null for a state that was read from a stream.</param>
/// <param name="Columns">The name and the index of each variable, in order.</param>
/// <param name="Rows">The same for the constraints.</param>
internal sealed record StateLayout(
    Roster? Roster, (string? Name, int Index)[] Columns, (string? Name, int Index)[] Rows)
{
    public static StateLayout Of(Roster roster, ReadOnlySpan<int> variableOf, int[] logicalOf)
    {
        var columns = new (string?, int)[roster.Variables.Length];
        for (var j = 0; j < columns.Length; j++)
            columns[j] = (roster.Variables[j].Name, variableOf[roster.Variables[j].Slot]);
        return new(roster, columns, Array.ConvertAll(roster.Constraints, row => (row.Name, logicalOf[row.Slot])));
    }

    /// <summary>
    /// Writes the statuses of a state in this layout. What the state does not know is new: a variable rests at its
    /// lower bound, and a constraint is slack.
    /// </summary>
    public void Translate(SimplexState state, Span<BasisStatus> target)
    {
        var saved = state.Layout!;
        var kin = saved.Roster?.Family == Roster!.Family ? saved.Roster : null;
        var columns = Match(Columns, saved.Columns, kin is null ? null : j => kin.Find(Roster.Variables[j]));
        var rows = Match(Rows, saved.Rows, kin is null ? null : i => kin.Find(Roster.Constraints[i]));
        for (var j = 0; j < columns.Length; j++)
            target[Columns[j].Index] = columns[j] < 0 ? BasisStatus.AtLower : state.Statuses[columns[j]];
        for (var i = 0; i < rows.Length; i++)
            target[Rows[i].Index] = rows[i] < 0 ? BasisStatus.Basic : state.Statuses[rows[i]];
    }

    /// <summary>
    /// Each item's saved index, or −1. It is found by its handle, or else by its name. Where handles mean nothing, the
    /// items without a name are paired off in order.
    /// </summary>
    private static int[] Match(
        (string? Name, int Index)[] items, (string? Name, int Index)[] saved, Func<int, int>? placeByHandle)
    {
        Dictionary<string, int>? byName = null;
        var (indices, nameless) = (new int[items.Length], 0);
        for (var k = 0; k < items.Length; k++)
        {
            if (placeByHandle?.Invoke(k) is >= 0 and var place)
            {
                indices[k] = saved[place].Index;
            }
            else if (items[k].Name is { } name)
            {
                byName ??= saved.Where(item => item.Name is not null)
                    .ToDictionary(item => item.Name!, item => item.Index);
                indices[k] = byName.GetValueOrDefault(name, -1);
            }
            else
            {
                while (nameless < saved.Length && saved[nameless].Name is not null)
                    nameless++;
                indices[k] = placeByHandle is null && nameless < saved.Length ? saved[nameless++].Index : -1;
            }
        }

        return indices;
    }
}
