namespace Boxstep;

/// <summary>Reads the lines of the SOS and INDICATORS sections of an MPS file.</summary>
internal sealed class MpsConditions(TextScanner text, MpsFields fields, MpsColumns columns, FileConditions conditions)
{
    /// <summary>
    /// A set opens with S1 or S2, which a name and a priority may follow. A member is a column and a weight, which
    /// some writers join by a colon, and put the set's name before.
    /// </summary>
    public void ReadSetLine()
    {
        var last = fields[fields.Count - 1];
        var colon = columns.Names.IndexOf(last) < 0 ? last.LastIndexOf(':') : -1;
        var hasWeight = colon < 0 && fields.Count > 1 && NumberText.TryParse(last, out _);
        var place = fields.Count - (hasWeight ? 2 : 1);
        var name = colon < 0 ? fields[place] : last[..colon];

        // A column or a set may be called S1 too, but only the opening line starts in the card's first field.
        var isMember = place < 2 && columns.Names.IndexOf(name) >= 0 && text.Line.IndexOfAnyExcept(' ') != 1;
        if (FileConditions.SetType(fields[0]) is > 0 and var type && !isMember)
        {
            conditions.StartSet(type);
            return;
        }

        if (place > 1)
            throw text.Error($"expected S1, S2, or a column and its weight, but found {Found()}");
        conditions.AddToSet(
            Column(name), hasWeight || colon >= 0 ? text.ToNumber(last[(colon + 1)..], "the weight") : null);
    }

    public void ReadIndicator(LinearProgram program)
    {
        if (fields.Count != 4 || !TextScanner.Is(fields[0], "IF"))
            throw text.Error($"expected IF, a row, a column, and 0 or 1, but found {Found()}");
        if (!program.TryGetConstraint(fields[1].ToString(), out var row))
            throw text.Error($"there is no constraint {TextScanner.Quote(fields[1])}");
        conditions.AddIndicator(row, Column(fields[2]), text.ToNumber(fields[3], "the indicator's value"));
    }

    private Variable Column(ReadOnlySpan<char> name) => columns.Names.IndexOf(name) is >= 0 and var column
        ? columns[column]
        : throw text.Error($"there is no column {TextScanner.Quote(name)}");

    private string Found() => TextScanner.Quote(text.Line.Trim());
}
