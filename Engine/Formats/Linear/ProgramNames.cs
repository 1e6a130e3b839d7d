namespace Boxstep;

/// <summary>
/// A distinct name for each variable and constraint of a program, legal in some format. A name that is legal already
/// is kept. An unnamed variable is x1, x2 and so on by its place, and an unnamed constraint c1, c2.
/// </summary>
internal sealed class ProgramNames
{
    private readonly Func<string, string> legalize;
    private readonly int maxLength;
    private readonly string[] columns;
    private readonly string[] rows;
    private readonly HashSet<string> takenColumns = [];
    private readonly HashSet<string> takenRows = [];
    private int clashes;

    /// <summary>The names as they are.</summary>
    public ProgramNames(LinearProgram program)
        : this(program, name => name, int.MaxValue)
    {
    }

    public ProgramNames(LinearProgram program, Func<string, string> legalize, int maxLength)
    {
        (this.legalize, this.maxLength) = (legalize, maxLength);
        columns = Assign(program.Columns, [.. program.Variables.Select(x => x.Slot)], "x", takenColumns);
        rows = Assign(program.Rows, [.. program.Constraints.Select(constraint => constraint.Slot)], "c", takenRows);
    }

    public string this[Variable variable] => columns[variable.Slot];

    public string this[Constraint constraint] => rows[constraint.Slot];

    /// <summary>A name for a row that only the file has, such as the objective.</summary>
    public string NewRow(string wish) => Claim(Legal(wish), takenRows);

    /// <summary>A name that is neither a row's nor a column's.</summary>
    public string NewSet(string wish)
    {
        var name = NewRow(wish);
        return takenColumns.Contains(name) ? NewSet(wish) : name;
    }

    /// <summary>
    /// Replaces the names that a function changes. All others stay, and a replaced name is given to nothing else.
    /// </summary>
    public void Replace(Func<string, string> ofColumn, Func<string, string> ofRow)
    {
        Replace(columns, ofColumn, takenColumns);
        Replace(rows, ofRow, takenRows);
    }

    private void Replace(string[] names, Func<string, string> change, HashSet<string> taken)
    {
        for (var slot = 0; slot < names.Length; slot++)
        {
            if (names[slot] is { } name && change(name) is var changed && changed != name)
                names[slot] = Claim(Legal(changed), taken);
        }
    }

    private string[] Assign(SlotTable table, int[] slots, string prefix, HashSet<string> taken)
    {
        var names = new string[table.SlotCount];
        foreach (var slot in slots)
        {
            if (Given(slot) is { } name && Legal(name) == name && taken.Add(name))
                names[slot] = name;
        }
        for (var k = 0; k < slots.Length; k++)
            names[slots[k]] ??= Claim(Legal(Given(slots[k]) ?? $"{prefix}{k + 1}"), taken);
        return names;

        string? Given(int slot) => table.Name(slot) is { Length: > 0 } name ? name : null;
    }

    private string Legal(string name) => Cut(legalize(name), maxLength);

    private string Claim(string wish, HashSet<string> taken)
    {
        var name = wish;
        while (!taken.Add(name))
        {
            var suffix = $"_{++clashes}";
            name = Cut(wish, Math.Max(0, maxLength - suffix.Length)) + suffix;
        }
        return name;
    }

    private static string Cut(string name, int length) => name.Length <= length ? name : name[..length].TrimEnd();
}
