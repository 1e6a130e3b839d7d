namespace Boxstep;

/// <summary>One reading of a <c>.dec</c> file: keywords, each followed by a number or by names.</summary>
internal sealed class DecReader
{
    private const int Master = -1;

    private static readonly (string Keyword, Section Section)[] Keywords =
    [
        ("PRESOLVED", Section.Flag), ("CONSDEFAULTMASTER", Section.Flag), ("INCOMPLETE", Section.Flag),
        ("NBLOCKS", Section.BlockCount),
        ("BLOCK", Section.Block), ("BLOCKCONSS", Section.Block), ("BLOCKCONS", Section.Block),
        ("MASTERCONSS", Section.Master), ("MASTERCONS", Section.Master),
        ("BLOCKVARS", Section.BlockVariables), ("BLOCKVAR", Section.BlockVariables),
        ("MASTERVARS", Section.Variables), ("MASTERVAR", Section.Variables),
        ("STATICVARS", Section.Variables), ("STATICVAR", Section.Variables),
        ("LINKINGVARS", Section.Variables), ("LINKINGVAR", Section.Variables),
    ];

    private readonly TextScanner text;
    private readonly LinearProgram program;
    private readonly ProgramNames names;
    private readonly Dictionary<string, Constraint> rowsByName;
    private readonly Listing?[] listingOfRow;
    private readonly Listing?[] listingOfColumn;
    private readonly HashSet<int> blocks = [];
    private (int Value, int Line)? blockCount;
    private Section section;
    private int block;

    public DecReader(TextScanner text, LinearProgram program)
    {
        (this.text, this.program, names) = (text, program, new ProgramNames(program));
        rowsByName = program.Constraints.ToDictionary(row => names[row]);
        listingOfRow = new Listing?[program.Rows.SlotCount];
        listingOfColumn = new Listing?[program.Columns.SlotCount];
    }

    private enum Section
    {
        None,
        Flag,
        BlockCount,
        Block,
        Master,

        /// <summary>The rows decide where a variable belongs, so the names in these lists are only looked up.</summary>
        Variables,

        /// <summary>The same after a block's number.</summary>
        BlockVariables,
    }

    private bool ListsRows => section is Section.Block or Section.Master;

    private bool ListsVariables => section is Section.Variables or Section.BlockVariables;

    private HashSet<string> VariableNames => field ??= [.. program.Variables.Select(variable => names[variable])];

    public Constraint[] Read()
    {
        while (text.NextLine())
        {
            // A name in fixed MPS may hold spaces, or look like a keyword.
            if (ListsRows && IsUnlistedRow(text.Rest, out var row))
                Assign(row);
            else if (!ListsVariables || !VariableNames.Contains(text.Rest.ToString()))
                ReadWords();
        }

        if (blockCount is not var (count, line))
            throw text.Error("the file has no NBLOCKS");
        if (blocks.Count < count)
            text.Warn($"NBLOCKS is {count}, but the file lists only {blocks.Count}; other rows are master rows", line);
        return [.. program.Constraints.Where(row => (listingOfRow[row.Slot]?.Block ?? Master) == Master)];
    }

    private void ReadWords()
    {
        while (text.TryWord(out var word))
        {
            if (SectionOf(word) is var next && next != Section.None)
                Begin(next, word.ToString().ToUpperInvariant());
            else if (ListsRows && rowsByName.TryGetValue(word.ToString(), out var row))
                Assign(row);
            else if (ListsRows)
                throw text.Error($"the model has no row {TextScanner.Quote(word)}");
            else if (!ListsVariables)
                throw text.Error($"{TextScanner.Quote(word)} stands where NBLOCKS, BLOCK or MASTERCONSS should be");
            else if (!VariableNames.Contains(word.ToString()) && !IsBlockNumber(word))
                text.Warn($"{TextScanner.Quote(word)} is neither a variable nor a keyword, and is left out");
        }
    }

    private void Begin(Section next, string keyword)
    {
        (section, block) = (next, Master);
        if (next == Section.Flag)
            Number($"the value of {keyword}", 1);
        else if (next == Section.BlockCount)
            ReadBlockCount();
        else if (next == Section.Block)
            BeginBlock();
    }

    private void ReadBlockCount() => blockCount = blockCount is null
        ? (Number("the number of blocks", InputLimits.Count), text.LineNumber)
        : throw text.Error("NBLOCKS is given twice");

    private void BeginBlock()
    {
        var count = blockCount?.Value ?? throw text.Error("NBLOCKS must come before the first BLOCK");
        block = Number("the block's number", count);
        if (blocks.Add(block) && blocks.Count > count)
            throw text.Error($"there are more blocks than the {count} of NBLOCKS");
    }

    private void Assign(Constraint row)
    {
        if (listingOfRow[row.Slot] is { } earlier && earlier.Block != block)
            throw InTwoPlaces(earlier);
        var listing = listingOfRow[row.Slot] ??= new Listing(row, block, text.LineNumber);
        if (block == Master)
            return;
        foreach (var column in program.Matrix.Row(row.Slot).Indices)
        {
            if ((listingOfColumn[column] ??= listing) is var other && other.Block != block)
            {
                throw text.Error(
                    $"the variable {TextScanner.Quote(names[program.VariableAt(column)])} is in two blocks: in row " +
                    $"{Name(other.Row)} of block {other.Block}, and in row {Name(row)} of block {block}; " +
                    "make one of them a master row");
            }
        }
    }

    private bool IsBlockNumber(ReadOnlySpan<char> word) =>
        section == Section.BlockVariables && !word.ContainsAnyExceptInRange('0', '9');

    private InputFormatException InTwoPlaces(Listing earlier) => text.Error(
        $"the row {Name(earlier.Row)} is in {Place(block)}, but line {earlier.Line} puts it in {Place(earlier.Block)}");

    private bool IsUnlistedRow(ReadOnlySpan<char> line, out Constraint row) =>
        rowsByName.TryGetValue(line.ToString(), out row) && listingOfRow[row.Slot] is null;

    /// <summary>A keyword's number stands on its line or on the next.</summary>
    private int Number(string what, int most)
    {
        text.CrossesLines = true;
        var number = text.Integer(what, 0, most);
        text.CrossesLines = false;
        return number;
    }

    private string Name(Constraint row) => TextScanner.Quote(names[row]);

    private static string Place(int block) => block == Master ? "the master" : $"block {block}";

    private static Section SectionOf(ReadOnlySpan<char> word)
    {
        foreach (var (keyword, section) in Keywords)
        {
            if (TextScanner.Is(word, keyword))
                return section;
        }
        return Section.None;
    }

    private sealed record Listing(Constraint Row, int Block, int Line);
}
