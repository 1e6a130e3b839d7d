namespace Boxstep;

/// <summary>
/// The fields of one line of an MPS file, cut either at white space (free) or at the columns of the punched card
/// (fixed). The two differ only where a name holds a space. Empty fields are left out.
/// </summary>
internal sealed class MpsFields(TextScanner text)
{
    // One more than any line may have, so that a surplus shows.
    private readonly Range[] fields = new Range[7];

    /// <summary>The card's six fields. A number may run on into the gap that follows it.</summary>
    private static readonly Range[] Card = [1..3, 4..12, 14..22, 24..38, 39..47, 49..72];

    public int Count { get; private set; }

    /// <summary>Whether some line so far could only be read as fixed.</summary>
    public bool NamesHoldSpaces { get; private set; }

    /// <summary>Whether the line starts at the card's third field or later.</summary>
    public bool LeavesNameBlank => text.Line.IndexOfAnyExcept(' ') >= Card[2].Start.Value;

    /// <summary>Whether the line ends before the card's first number would start.</summary>
    public bool EndsInCardName => text.Line.Length <= Card[2].End.Value;

    public ReadOnlySpan<char> this[int index] => text.Line[fields[index]];

    public void SplitFree()
    {
        text.RestartLine();
        for (Count = 0; Count < fields.Length && text.TryWord(out var word); Count++)
            fields[Count] = (text.Position - word.Length)..text.Position;
    }

    /// <summary>
    /// Whether the line keeps to the card's columns, fills the card fields <paramref name="needed"/> (one bit each,
    /// from the lowest), and has a space inside a name.
    /// </summary>
    public bool MayHoldSpacedName(int needed)
    {
        var line = text.Line;
        var (spaced, end) = (false, 0);
        for (var k = 0; k < Card.Length; k++)
        {
            var field = line[Clip(Card[k])].Trim();
            if (!line[Clip(end..Card[k].Start)].IsWhiteSpace() || (field.IsEmpty && (needed >> k & 1) != 0))
                return false;
            if (k is 3 or 5 && !field.IsEmpty && !NumberText.TryParse(field, out _))
                return false;
            spaced |= field.Contains(' ');
            end = Card[k].End.Value;
        }
        return spaced && line.Length <= end && !line.Contains('\t');
    }

    public void SplitFixed()
    {
        NamesHoldSpaces = true;
        Count = 0;
        foreach (var column in Card)
        {
            var field = text.Line[Clip(column)];
            var start = column.Start.Value + field.Length - field.TrimStart().Length;
            if (field.Trim().Length is > 0 and var length)
                fields[Count++] = start..(start + length);
        }
    }

    /// <summary>
    /// Drops a comment, which starts with a dollar sign from the third field on, unless that is a name.
    /// </summary>
    public void DropComment(NameIndex names)
    {
        for (var k = 2; k < Count; k++)
        {
            if (this[k][0] == '$' && names.IndexOf(this[k]) < 0)
                Count = k;
        }
    }

    private Range Clip(Range range) =>
        Math.Min(range.Start.Value, text.Line.Length)..Math.Min(range.End.Value, text.Line.Length);
}
