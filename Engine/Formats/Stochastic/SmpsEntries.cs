namespace Boxstep;

/// <summary>
/// Turns a data line of a stoch file into changes of the core. The line looks as it would in the core's COLUMNS,
/// RHS or BOUNDS section, and its names tell which.
/// </summary>
internal sealed class SmpsEntries(TextScanner text, SmpsLines lines, SmpsCore core, SmpsTimeReader stages)
{
    private readonly MpsFields fields = lines.Fields;
    private readonly List<Scenario.Change> changes = [];

    /// <summary>Gives the random number, from the core's and the line's.</summary>
    public Func<double, double, double> Combine { get; set; } = (_, value) => value;

    /// <summary>
    /// What messages call the entry on the current line. It is the same for all values of that entry.
    /// </summary>
    public string EntryName =>
        IsBound() ? $"the bound {fields[0].ToString().ToUpperInvariant()} of '{fields[2]}'"
        : core.Columns.IndexOf(fields[0]) >= 0 ? $"'{fields[0]}' in '{fields[1]}'"
        : $"the right-hand side of '{fields[1]}'";

    public bool IsBound() =>
        fields.Count >= 4 && (lines.Is(0, "UP") || lines.Is(0, "LO") || lines.Is(0, "FX")) && !IsEntry();

    /// <summary>Whether the line starts with that code, and is not about a column of the same name.</summary>
    public bool StartsAlternative(string code) => lines.Is(0, code) && !IsEntry();

    /// <summary>The changes that the first fields of the line make. The next call overwrites them.</summary>
    public List<Scenario.Change> Read(int fieldCount)
    {
        changes.Clear();
        if (fieldCount == 4 && IsBound())
        {
            ReadBound();
            return changes;
        }
        if (fieldCount is not (3 or 5))
            throw lines.Malformed("a column's name, and one or two rows with a value each");

        var column = core.Columns.IndexOf(fields[0]);
        if (column < 0 && core.IsRanges(fields[0]))
            throw text.Error("random ranges are not supported");
        if (column < 0 && !core.IsRightHandSide(fields[0]))
        {
            var hint = core.ColumnInOtherCase(fields[0]) is { } other
                ? $"there is a column {TextScanner.Quote(other)}"
                : "the latter may be called RHS";
            throw text.Error(
                $"{TextScanner.Quote(fields[0])} is neither a column of the core file nor its right-hand side; {hint}");
        }
        for (var k = 1; k < fieldCount; k += 2)
        {
            if (column < 0)
                ReadSide(core.FindRow(text, fields[k]), text.ToNumberOrInfinity(fields[k + 1], "the right-hand side"));
            else
                ReadCoefficient(core.FindRow(text, fields[k]), column, text.ToNumber(fields[k + 1], "the coefficient"));
        }
        return changes;
    }

    private bool IsEntry() => fields.Count >= 3 && core.Columns.IndexOf(fields[0]) >= 0 &&
        core.Rows.Names.IndexOf(fields[1]) >= 0 && NumberText.TryParse(fields[2], out _);

    private void ReadCoefficient(int row, int column, double value)
    {
        var isCost = row == core.ObjectiveRow;
        var number = new NumberHandle(
            isCost ? NumberKind.Cost : NumberKind.Coefficient, core.Constraints[row], core.Variables[column]);
        value = Combine(number.ValueIn(core.Program), value);
        Add(number, value, double.IsFinite(value), isCost ? stages.IsFirstColumn(column) : stages.IsFirstRow(row));
    }

    private void ReadSide(int row, double value)
    {
        if (row == core.ObjectiveRow)
            throw text.Error("a random constant in the objective is not supported");
        var (lower, upper) = core.Rows.Bounds(row, FileBounds.Widen(Combine(core.Rows.RightHandSide(row), value)));
        var isValid = FileBounds.AreValid(lower, upper);
        Add(new(NumberKind.RowLower, core.Constraints[row], default), lower, isValid, stages.IsFirstRow(row));
        Add(new(NumberKind.RowUpper, core.Constraints[row], default), upper, isValid, stages.IsFirstRow(row));
    }

    private void ReadBound()
    {
        var (column, value) = (core.FindColumn(text, fields[2]), text.ToNumberOrInfinity(fields[3], "the bound"));
        if (!lines.Is(0, "UP"))
            AddBound(NumberKind.ColumnLower, never: double.PositiveInfinity);
        if (!lines.Is(0, "LO"))
            AddBound(NumberKind.ColumnUpper, never: double.NegativeInfinity);

        void AddBound(NumberKind kind, double never)
        {
            var number = new NumberHandle(kind, default, core.Variables[column]);
            var bound = FileBounds.Widen(Combine(number.ValueIn(core.Program), value));
            Add(number, bound, !double.IsNaN(bound) && bound != never, stages.IsFirstColumn(column));
        }
    }

    private void Add(NumberHandle number, double value, bool isValid, bool isOfFirstStage)
    {
        if (!isValid)
            throw text.Error($"{number} cannot be infinite here");

        // Some writers repeat the first stage in every scenario.
        if (!isOfFirstStage)
            changes.Add(new Scenario.Change(number, value));
        else if (value != number.ValueIn(core.Program))
            throw text.Error($"{number} is of the first stage, so it cannot be random");
    }
}
