namespace Boxstep;

/// <summary>
/// Reads fixed and free MPS. Besides the program it keeps what the file said of its rows, to which the stochastic
/// parts of SMPS refer.
/// </summary>
internal sealed class MpsReader
{
    private readonly TextScanner text;
    private readonly MpsFields fields;
    private readonly MpsBounds bounds;
    private readonly MpsColumns columns;
    private readonly FileConditions conditions;
    private readonly MpsConditions conditionLines;
    private readonly List<Constraint?> constraints = [];
    private readonly Dictionary<MpsSection, string> setInUse = [];
    private readonly HashSet<string> setsLeftOut = [];
    private MpsSection section;
    private string? objectiveName;
    private bool inIntegerBlock;
    private bool hasSense;

    /// <param name="text">The file.</param>
    /// <param name="allowsConditions">Whether it may have <see cref="LogicalConditions"/>.</param>
    public MpsReader(TextScanner text, bool allowsConditions)
    {
        this.text = text;
        fields = new MpsFields(text);
        columns = new MpsColumns(text, Program);
        bounds = new MpsBounds(text);
        conditions = new FileConditions(text, allowsConditions);
        conditionLines = new MpsConditions(text, fields, columns, conditions);
        ReadOpeningComment();
        while (section != MpsSection.End)
        {
            if (!text.NextLine())
                throw text.Error("ENDATA is missing: the file is cut short");
            ReadLine();
        }

        for (var isFirst = true; text.NextLine(); isFirst = false)
        {
            if (isFirst)
                text.Warn("the text after ENDATA is left out");

            // Some writers put a quadratic objective after the end, as a second model.
            fields.SplitFree();
            MpsHeading.Read(text, fields, section);
        }
        DefaultBinaryCount = bounds.ApplyTo(Program);
        conditions.ApplyTo(Program);
        StandIns.RemoveConstant(Program);
    }

    public LinearProgram Program { get; } = new();

    /// <summary>
    /// The rows in the file's order. All but <see cref="ObjectiveRow"/> are the program's constraints.
    /// </summary>
    public MpsRows Rows { get; } = new();

    /// <summary>The objective's place among <see cref="Rows"/>; -1 if the file has none.</summary>
    public int ObjectiveRow { get; private set; } = -1;

    /// <summary>How many integer variables have no bounds in the file, and so lie in [0, 1].</summary>
    public int DefaultBinaryCount { get; }

    private string BoundKind => fields[0].ToString().ToUpperInvariant();

    /// <summary>
    /// The name of the set that was read from the RHS, RANGES or BOUNDS section; null if it has none.
    /// </summary>
    public string? SetName(MpsSection of) => setInUse.GetValueOrDefault(of);

    private void ReadLine()
    {
        if (!fields.NamesHoldSpaces && text.Rest is ['*'] or ['*', ' ', ..])
            return;

        fields.SplitFree();
        if (MpsHeading.Read(text, fields, section) is not MpsSection.None and var next)
        {
            Enter(next);
            return;
        }

        ChooseLayout();
        switch (section)
        {
            case MpsSection.ObjectiveSense: ReadSense(text.Line.Trim()); break;
            case MpsSection.ObjectiveName: objectiveName = text.ToName(text.Line.Trim()); break;
            case MpsSection.Rows: ReadRow(); break;
            case MpsSection.Columns: ReadColumn(); break;
            case MpsSection.RightHandSide or MpsSection.Ranges: ReadSides(); break;
            case MpsSection.Bounds: ReadBound(); break;
            case MpsSection.Sets: conditionLines.ReadSetLine(); break;
            case MpsSection.Indicators: conditionLines.ReadIndicator(Program); break;
            default: throw Malformed("the MPS section NAME or ROWS");
        }
    }

    // PuLP states the direction only in a comment.
    private void ReadOpeningComment()
    {
        if (text.NextLine() && TextScanner.Is(text.Line, "*SENSE:Maximize"))
        {
            (Program.Sense, hasSense) = (Sense.Maximize, true);
            text.Warn("the objective is maximised, as this comment says");
        }
        text.UnreadLine();
        text.CommentLineMarker = '*';
    }

    private void Enter(MpsSection next)
    {
        if (next is MpsSection.Name or MpsSection.ObjectiveName && section >= MpsSection.Rows
            || (next == MpsSection.Rows && section > MpsSection.Rows)
            || (next > MpsSection.Rows && section < MpsSection.Rows))
        {
            throw text.Error($"{TextScanner.Quote(fields[0])} is out of place: the order is NAME, ROWS, COLUMNS, RHS");
        }
        if (next > MpsSection.Rows && objectiveName is not null && ObjectiveRow < 0)
            throw text.Error($"OBJNAME names {TextScanner.Quote(objectiveName)}, which is no N row");

        columns.Finish();
        section = next;
        var argument = text.Line.TrimStart()[fields[0].Length..].TrimStart();
        if (argument.IsEmpty)
            return;
        if (next == MpsSection.Name)
            Program.Name = text.ToName(argument);
        else if (next == MpsSection.ObjectiveName)
            objectiveName = text.ToName(argument);
        else if (next == MpsSection.ObjectiveSense)
            ReadSense(argument);
    }

    /// <summary>Cuts the line at the card's columns if a name holds a space; otherwise free MPS covers both.</summary>
    private void ChooseLayout()
    {
        fields.DropComment(section >= MpsSection.Bounds ? columns.Names : Rows.Names);
        var needed = section switch
        {
            MpsSection.Rows => 0b11,
            MpsSection.Bounds => 0b101,
            MpsSection.Sets => 0b10,
            _ => 0b1100,
        };
        if (fields.MayHoldSpacedName(needed) && (fields.NamesHoldSpaces || !MakesSenseAsFree()))
            fields.SplitFixed();
    }

    private bool MakesSenseAsFree()
    {
        if (section == MpsSection.Rows)
            return fields.Count == 2;
        if (section is MpsSection.Sets or MpsSection.Indicators)
            return true;
        if (section == MpsSection.Bounds)
        {
            return (BoundedColumnField(BoundKind) is > 0 and var k && columns.Names.IndexOf(fields[k]) >= 0)
                || (fields.Count == 4 && MpsBounds.NeedsValue(BoundKind) && fields.EndsInCardName);
        }

        var makesSense = section == MpsSection.Columns ? fields.Count is 3 or 5 : fields.Count <= 5;
        for (var k = fields.Count % 2; k < fields.Count; k += 2)
            makesSense &= Rows.Names.IndexOf(fields[k]) >= 0 && NumberText.TryParse(fields[k + 1], out _);
        return makesSense;
    }

    private void ReadSense(ReadOnlySpan<char> word)
    {
        var sense = word.ToString().ToUpperInvariant() switch
        {
            "MAX" or "MAXIMIZE" or "MAXIMISE" => Sense.Maximize,
            "MIN" or "MINIMIZE" or "MINIMISE" => Sense.Minimize,
            _ => throw text.Error($"OBJSENSE must be MAX or MIN, but is {TextScanner.Quote(word)}"),
        };
        if (hasSense && sense != Program.Sense)
            text.Warn($"{TextScanner.Quote(word)} replaces the direction that an earlier line gave");
        (Program.Sense, hasSense) = (sense, true);
    }

    private void ReadRow()
    {
        var kind = char.ToUpperInvariant(fields[0][0]);
        if (fields.Count != 2 || fields[0].Length != 1 || kind is not ('N' or 'L' or 'G' or 'E'))
            throw Malformed("N, L, G or E, and a row's name");
        var name = text.ToName(fields[1]);
        if (!Rows.TryAdd(name, kind))
            throw text.Error($"there are two rows named {TextScanner.Quote(name)}");

        var row = constraints.Count;
        if (kind == 'N' && ObjectiveRow < 0 && name == (objectiveName ?? name))
            ObjectiveRow = row;
        var (lower, upper) = Rows.Bounds(row, 0);
        constraints.Add(row == ObjectiveRow ? null : Program.AddConstraint(lower, upper, name));
    }

    private void ReadColumn()
    {
        if (TryReadMarker())
            return;

        // On a card, a blank name repeats the one above.
        var continues = columns.Open is not null && fields.Count is 2 or 4 && fields.LeavesNameBlank;
        if (fields.Count is not (3 or 5) && !continues)
            throw Malformed("a column's name, and one or two rows with a value each");
        if (!continues && !fields[0].SequenceEqual(columns.Open))
        {
            columns.Start(text.ToName(fields[0]));
            bounds.AddColumn(inIntegerBlock);
        }

        for (var k = fields.Count % 2; k < fields.Count; k += 2)
        {
            var row = FindRow(fields[k]);
            columns.Add(constraints[row], text.ToNumber(fields[k + 1], "the coefficient"), Rows.Names[row]);
        }
    }

    // Some writers leave out the quotes, and then only the missing number tells a marker from a row of that name.
    private bool TryReadMarker()
    {
        var marker = fields[fields.Count - 1].Trim('\'');
        if (fields.Count < 2 || !TextScanner.Is(fields[fields.Count - 2].Trim('\''), "MARKER")
            || NumberText.TryParse(marker, out _))
        {
            return false;
        }

        inIntegerBlock = TextScanner.Is(marker, "INTORG");
        if (!inIntegerBlock && !TextScanner.Is(marker, "INTEND"))
            throw text.Error($"the marker {TextScanner.Quote(marker)} is not supported");
        return true;
    }

    private void ReadSides()
    {
        if (fields.Count is < 2 or > 5)
            throw Malformed("a set's name, and one or two rows with a value each");
        if (fields.Count % 2 == 1 && !IsSetInUse(fields[0]))
            return;

        var isRange = section == MpsSection.Ranges;
        var what = isRange ? "range" : "right-hand side";
        for (var k = fields.Count % 2; k < fields.Count; k += 2)
        {
            var row = FindRow(fields[k]);
            var value = text.ToNumberOrInfinity(fields[k + 1], isRange ? "the range" : "the right-hand side");
            if (!Rows.TrySet(row, isRange, FileBounds.Widen(value)))
                throw text.Error($"the row {TextScanner.Quote(fields[k])} has another {what} already");

            var (lower, upper) = Rows.Bounds(row, Rows.RightHandSide(row));
            if (!FileBounds.AreValid(lower, upper) || (row == ObjectiveRow && double.IsInfinity(value)))
                throw text.Error($"the row {TextScanner.Quote(fields[k])} cannot have an infinite right-hand side");
            if (constraints[row] is { } constraint)
                Program.SetBounds(constraint, lower, upper);
            else if (!isRange)
                Program.ObjectiveConstant = 0 - value;
        }
    }

    private void ReadBound()
    {
        var kind = BoundKind;
        var k = BoundedColumnField(kind);
        if (k < 0)
            throw Malformed("a kind of bound, a set's name, a column and a value");
        if (k == 2 && !IsSetInUse(fields[1]))
            return;

        var column = columns.Names.IndexOf(fields[k]) is >= 0 and var known ? known : AddEmptyColumn(fields[k]);
        var value = k + 1 < fields.Count ? text.ToNumberOrInfinity(fields[k + 1], "the bound") : 0;
        bounds.Set(column, kind, FileBounds.Widen(value));
        if (kind is "SC" or "SI")
            conditions.AddSemiContinuous(columns[column]);
    }

    /// <summary>OR-Tools leaves a column without entries out of COLUMNS. A misspelt name looks the same.</summary>
    private int AddEmptyColumn(ReadOnlySpan<char> name)
    {
        text.Warn($"{TextScanner.Quote(name)} has a bound, but is not in COLUMNS; it becomes an empty column");
        columns.Start(text.ToName(name));
        columns.Finish();
        bounds.AddColumn(isInteger: false);
        return columns.Names.Count - 1;
    }

    /// <summary>Which field names the column, as the set's name and some values are optional; -1 if none can.</summary>
    private int BoundedColumnField(string kind) => fields.Count switch
    {
        4 => 2,
        3 when MpsBounds.NeedsValue(kind) => 1,
        3 => columns.Names.IndexOf(fields[2]) < 0 && NumberText.TryParse(fields[2], out _) ? 1 : 2,
        2 when !MpsBounds.NeedsValue(kind) => 1,
        _ => -1,
    };

    /// <summary>A section may hold several sets, of which the first belongs to the model.</summary>
    private bool IsSetInUse(ReadOnlySpan<char> set)
    {
        if (!setInUse.TryGetValue(section, out var first))
            setInUse[section] = first = text.ToName(set);
        if (set.SequenceEqual(first))
            return true;
        if (setsLeftOut.Add($"{section} {set}"))
            text.Warn($"the set {TextScanner.Quote(set)} is left out: only {TextScanner.Quote(first)} is read");
        return false;
    }

    private int FindRow(ReadOnlySpan<char> name) => Rows.Names.IndexOf(name) is >= 0 and var row
        ? row
        : throw text.Error($"there is no row {TextScanner.Quote(name)}");

    private InputFormatException Malformed(string expected) =>
        text.Error($"expected {expected}, but found {TextScanner.Quote(text.Line.Trim())}");
}
