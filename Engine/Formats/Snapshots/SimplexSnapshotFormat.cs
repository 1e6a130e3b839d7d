namespace Boxstep;

/// <summary>The contents of a simplex state's snapshot: each variable's and constraint's name and status.</summary>
internal static class SimplexSnapshotFormat
{
    /// <summary>The statuses, by the numbers that are stored.</summary>
    private static readonly BasisStatus[] Codes =
        [BasisStatus.Basic, BasisStatus.AtLower, BasisStatus.AtUpper, BasisStatus.Free];

    public static void Write(SimplexState state, SnapshotWriter output)
    {
        output.Flag(state.Layout is not null);
        foreach (var items in state.Layout is { } layout ? new[] { layout.Columns, layout.Rows } : [])
        {
            output.Integer(items.Length);
            foreach (var (name, index) in items)
            {
                output.Text(name);
                output.Integer(Array.IndexOf(Codes, state.Statuses[index]));
            }
        }
    }

    public static SimplexState Read(SnapshotReader input)
    {
        var (state, statuses) = (new SimplexState(), new List<BasisStatus>());
        if (input.Flag())
            state.Fill(new StateLayout(Roster: null, Columns: ReadItems(), Rows: ReadItems()), [.. statuses]);
        return state;

        (string?, int)[] ReadItems()
        {
            var names = new HashSet<string>();
            return input.Many(() =>
            {
                var name = input.Text();
                input.Require(name is null || names.Add(name), "a name is repeated");
                statuses.Add(Codes[input.Below(Codes.Length)]);
                return (name, statuses.Count - 1);
            });
        }
    }
}
