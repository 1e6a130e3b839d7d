namespace Boxstep;

/// <summary>
/// Reads which columns and rows are of the second stage. The implicit form names the first column and row of each
/// period, in the core's order; the explicit form lists the periods, and then gives one to every row and column.
/// </summary>
internal sealed class SmpsTimeReader
{
    private readonly TextScanner text;
    private readonly SmpsCore core;
    private readonly SmpsLines lines;
    private readonly NameIndex periods = new();
    private readonly int[] columnPeriods;
    private readonly int[] rowPeriods;

    public SmpsTimeReader(TextScanner text, SmpsCore core)
    {
        (this.text, this.core, lines) = (text, core, new SmpsLines(text, core));
        columnPeriods = [.. Enumerable.Repeat(-1, core.Variables.Length)];
        rowPeriods = [.. Enumerable.Repeat(-1, core.Constraints.Length)];

        Action? readLine = null;
        while (lines.Next())
        {
            if (readLine is null && (lines.Opens("TIME") || lines.Opens("NAME")))
                continue;
            if (lines.Opens("PERIODS"))
                readLine = ReadPeriod;
            else if (readLine is not null && lines.Opens("ROWS"))
                readLine = () => ReadMembership(ref rowPeriods[core.FindRow(text, lines.Fields[0])]);
            else if (readLine is not null && lines.Opens("COLUMNS"))
                readLine = () => ReadMembership(ref columnPeriods[core.FindColumn(text, lines.Fields[0])]);
            else
                (readLine ?? throw lines.Malformed("the TIME or PERIODS line of a time file"))();
        }

        if (periods.Count < 2)
            throw text.Error($"a two-stage problem has two periods, but the file has {periods.Count}");
        CheckStages();
    }

    public IEnumerable<Variable> FirstStage => core.Variables.Where((_, column) => IsFirstColumn(column));

    public bool IsFirstColumn(int column) => columnPeriods[column] == 0;

    public bool IsFirstRow(int row) => rowPeriods[row] == 0;

    public bool IsPeriod(ReadOnlySpan<char> name) => periods.IndexOf(name) >= 0;

    private void ReadPeriod()
    {
        var fields = lines.Fields;
        if (fields.Count is not (1 or 3))
            throw lines.Malformed("a period's first column, its first row and its name");
        var period = periods.Count;
        if (period == 2)
            throw text.Error("this is a third period: only problems with two stages are supported");
        if (!periods.TryAdd(text.ToName(fields[fields.Count - 1])))
            throw text.Error($"there are two periods named {TextScanner.Quote(fields[fields.Count - 1])}");
        if (fields.Count == 1)
            return;

        var (column, row) = (core.FindColumn(text, fields[0]), core.FindRow(text, fields[1]));
        if (period == 0 && column > 0)
        {
            throw text.Error(
                $"the first period must start at the core's first column, {TextScanner.Quote(core.Columns[0])}");
        }
        columnPeriods.AsSpan(column).Fill(period);
        rowPeriods.AsSpan(period == 0 ? 0 : row).Fill(period);
    }

    private void ReadMembership(ref int period)
    {
        if (lines.Fields.Count != 2)
            throw lines.Malformed("a name and its period");
        var named = periods.IndexOf(lines.Fields[1]);
        if (named < 0)
            throw text.Error($"there is no period {TextScanner.Quote(lines.Fields[1])}");
        if (period >= 0 && period != named)
            text.Warn($"{TextScanner.Quote(lines.Fields[0])} is moved from the period that an earlier line gave it");
        period = named;
    }

    private void CheckStages()
    {
        if (Array.IndexOf(columnPeriods, -1) is >= 0 and var column)
            throw text.Error($"the column {TextScanner.Quote(core.Columns[column])} has no period");
        for (var row = 0; row < rowPeriods.Length; row++)
        {
            if (core.Rows.Kind(row) == 'N' || rowPeriods[row] == 1)
                continue;
            var name = TextScanner.Quote(core.Rows.Names[row]);
            if (rowPeriods[row] < 0)
                throw text.Error($"the row {name} has no period");
            foreach (var (variable, _) in core.Program.GetRow(core.Constraints[row]))
            {
                if (!IsFirstColumn(core.Columns.IndexOf(variable.ToString())))
                    throw text.Error($"the row {name} of the first period holds the column '{variable}' of the second");
            }
        }
    }
}
