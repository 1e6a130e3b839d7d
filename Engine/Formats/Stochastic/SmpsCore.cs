namespace Boxstep;

/// <summary>The core file as the other two refer to it: columns and rows by name, and in the file's order.</summary>
internal sealed class SmpsCore
{
    private readonly MpsReader reader;
    private HashSet<string>? columnsInAnyCase;

    public SmpsCore(MpsReader reader)
    {
        this.reader = reader;
        Variables = [.. Program.Variables];
        foreach (var variable in Variables)
            Columns.TryAdd(variable.ToString());
        var constraints = Program.Constraints.ToList();
        if (ObjectiveRow >= 0)
            constraints.Insert(ObjectiveRow, default);
        Constraints = [.. constraints];
    }

    public LinearProgram Program => reader.Program;

    public NameIndex Columns { get; } = new();

    public Variable[] Variables { get; }

    public MpsRows Rows => reader.Rows;

    /// <summary>By row; the objective has none.</summary>
    public Constraint[] Constraints { get; }

    public int ObjectiveRow => reader.ObjectiveRow;

    /// <summary>
    /// Whether a name that is no column's stands for the right-hand side. Files often just say RHS. If the core gives
    /// it no name, only the customary ones do, since any other may be a misspelt column.
    /// </summary>
    public bool IsRightHandSide(ReadOnlySpan<char> name)
    {
        var set = reader.SetName(MpsSection.RightHandSide);
        if (name is "RHS" || (set is not null && name.SequenceEqual(set)))
            return true;
        var isCustomary = TextScanner.Is(name, "RHS") || (set is null
            ? TextScanner.Is(name.TrimEnd("0123456789_"), "RHS") || TextScanner.Is(name, "RIGHT")
            : TextScanner.Is(name, set));
        return isCustomary && ColumnInOtherCase(name) is null;
    }

    /// <summary>The column whose name differs from this one at most in letter case; null if there is none.</summary>
    public string? ColumnInOtherCase(ReadOnlySpan<char> name)
    {
        columnsInAnyCase ??= new(Columns.Names, StringComparer.OrdinalIgnoreCase);
        return columnsInAnyCase.TryGetValue(name.ToString(), out var column) ? column : null;
    }

    public bool IsRanges(ReadOnlySpan<char> name) =>
        reader.SetName(MpsSection.Ranges) is { } set && name.SequenceEqual(set) &&
            set != reader.SetName(MpsSection.RightHandSide);

    public int FindColumn(TextScanner text, ReadOnlySpan<char> name) => Columns.IndexOf(name) is >= 0 and var column
        ? column
        : throw text.Error($"the core file has no column {TextScanner.Quote(name)}");

    public int FindRow(TextScanner text, ReadOnlySpan<char> name) => Rows.Names.IndexOf(name) is >= 0 and var row
        ? row
        : throw text.Error($"the core file has no row {TextScanner.Quote(name)}");
}
