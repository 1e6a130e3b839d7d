namespace Boxstep.Cli;

/// <summary>The file of <c>--changes</c>, read and checked in full before the first solve.</summary>
internal sealed class ChangeScript
{
    private readonly string fileName;

    private ChangeScript(TextSource source, Func<TextScanner, Change, Change> readEdit)
    {
        fileName = source.Name;
        using var text = new TextScanner(source);
        var changes = new List<Change>();
        while (text.NextLine())
        {
            if (text.Rest[0] == '#')
                continue;
            var change = new Change(ReadKind(text), text.LineNumber);
            changes.Add(change.Kind == ChangeKind.Solve ? change : readEdit(text, change));
            if (text.Rest is not ['#', ..])
                text.ExpectEndOfLine();
        }

        if (changes is [.., { Kind: not ChangeKind.Solve } last])
            text.Warn("no 'solve' follows the last changes, so they have no effect", last.Line);
        else if (changes is [])
            text.Warn("the script is empty", 0);
        Changes = [.. changes];
        Solves = changes.Count(change => change.Kind == ChangeKind.Solve);
    }

    public Change[] Changes { get; }

    public int Solves { get; }

    /// <summary>Reads changes to a network, whose arcs and nodes go by their number from 1.</summary>
    public static ChangeScript ForNetwork(TextSource source, int nodes, int arcs) => new(
        source,
        (text, change) => change.Kind switch
        {
            ChangeKind.Cost => change with { Target = text.Index("the arc", arcs), Value = text.Number("the cost") },
            ChangeKind.Bounds => WithBounds(text, change with { Target = text.Index("the arc", arcs) }),
            ChangeKind.Supply =>
                change with { Target = text.Index("the node", nodes), Value = text.Number("the supply") },
            _ => throw text.Error("a network takes only 'cost', 'bounds', 'supply' and 'solve'"),
        });

    /// <summary>Reads changes to a linear program, whose columns and rows go by name.</summary>
    public static ChangeScript ForProgram(
        TextSource source, IEnumerable<string> columnNames, IEnumerable<string> rowNames)
    {
        var (columns, rows) = (new Named("column", columnNames), new Named("row", rowNames));
        return new(source, (text, change) => change.Kind switch
        {
            ChangeKind.Cost => change with { Target = columns.Find(text), Value = text.Number("the cost") },
            ChangeKind.Bounds => WithBounds(text, change with { Target = columns.Find(text) }),
            ChangeKind.Range => WithBounds(text, change with { Target = rows.Find(text) }),
            ChangeKind.Column => WithEntries(
                text, rows, WithBounds(text, columns.Add(text, change) with { Value = text.Number("the cost") })),
            ChangeKind.Row => WithEntries(text, columns, WithBounds(text, rows.Add(text, change))),
            _ => throw text.Error("a linear program has no 'supply'; 'range' changes a row's bounds"),
        });
    }

    /// <summary>Applies a change, and reports the model's refusal of it at its line.</summary>
    public void Apply(Change change, IJob model)
    {
        try
        {
            model.Apply(change);
        }
        catch (ArgumentException refusal)
        {
            throw new InputFormatException(fileName, change.Line, refusal.Message);
        }
    }

    private static ChangeKind ReadKind(TextScanner text)
    {
        var word = text.Word("a change");
        foreach (var kind in Enum.GetValues<ChangeKind>())
        {
            if (TextScanner.Is(word, kind.ToString()))
                return kind;
        }
        throw text.Error($"{TextScanner.Quote(word)} is none of cost, bounds, range, supply, column, row and solve");
    }

    private static Change WithBounds(TextScanner text, Change change)
    {
        var (lower, upper) = (text.NumberOrInfinity("the lower bound"), text.NumberOrInfinity("the upper bound"));
        return FileBounds.AreValid(lower, upper)
            ? change with { Lower = lower, Upper = upper }
            : throw text.Error(FileBounds.Invalid);
    }

    private static Change WithEntries(TextScanner text, Named across, Change change)
    {
        var entries = new Dictionary<int, double>();
        while (text.Rest is not ([] or ['#'] or ['#', ' ', ..]))
        {
            var index = across.Find(text);
            if (!entries.TryAdd(index, text.Number("the coefficient")))
                throw text.Error($"{TextScanner.Quote(across.Names[index])} is listed twice");
        }
        return change with { Indices = [.. entries.Keys], Coefficients = [.. entries.Values] };
    }

    /// <summary>The columns or the rows, those that the script adds included.</summary>
    private sealed class Named
    {
        private readonly string kind;

        public Named(string kind, IEnumerable<string> names)
        {
            this.kind = kind;
            foreach (var name in names)
                Names.TryAdd(name);
        }

        public NameIndex Names { get; } = new();

        public int Find(TextScanner text)
        {
            var name = ReadName(text);
            return Names.IndexOf(name) is >= 0 and var index
                ? index
                : throw text.Error($"there is no {kind} {TextScanner.Quote(name)}");
        }

        public Change Add(TextScanner text, Change change)
        {
            var name = text.ToName(ReadName(text));
            return Names.TryAdd(name)
                ? change with { Target = Names.Count - 1, Name = name }
                : throw text.Error($"there is a {kind} {TextScanner.Quote(name)} already");
        }

        // A name from a fixed MPS file may hold spaces, and is then written in double quotes.
        private ReadOnlySpan<char> ReadName(TextScanner text)
        {
            if (text.Rest is not ['"', .. var quoted] || quoted.IndexOf('"') is not (> 0 and var length))
                return text.Word($"the {kind}'s name");
            text.Skip(length + 2);
            return quoted[..length];
        }
    }
}
