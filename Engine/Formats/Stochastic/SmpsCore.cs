namespace Boxstep;

/// <summary>The core file as the other two refer to it: columns and rows by name, and in the file's order.</summary>
internal sealed class SmpsCore
{
    private readonly MpsReader reader;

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

    /// <summary>Whether a name that is no column's stands for the right-hand side. Files often just say RHS.</summary>
    public bool IsRightHandSide(ReadOnlySpan<char> name) =>
        TextScanner.Is(name, "RHS") || reader.SetName(MpsSection.RightHandSide) is not { } set ||
            TextScanner.Is(name, set);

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
