namespace Boxstep;

/// <summary>The lines of a time or stoch file up to ENDATA, each cut into fields.</summary>
internal sealed class SmpsLines
{
    private readonly TextScanner text;
    private readonly SmpsCore core;
    private bool hasStarted;

    public SmpsLines(TextScanner text, SmpsCore core)
    {
        (this.text, this.core) = (text, core);
        text.CommentLineMarker = '*';
        Fields = new MpsFields(text);
    }

    public MpsFields Fields { get; }

    /// <summary>False at ENDATA.</summary>
    public bool Next()
    {
        do
        {
            if (!text.NextLine())
                throw text.Error(hasStarted ? "ENDATA is missing: the file is cut short" : "the file is empty");
            Fields.SplitFree();
        }
        while (Fields[0] is ['*']);
        hasStarted = true;

        if (Fields.MayHoldSpacedName(needed: 0b10))
        {
            // The card's columns count only if they give a name of the core that white space would have cut up.
            Fields.SplitFixed();
            if (!HoldsSpacedName())
                Fields.SplitFree();
        }
        if (Fields.Count > 1 || !Is(0, "ENDATA"))
            return true;
        if (text.NextLine())
            text.Warn("the text after ENDATA is left out");
        text.SkipToEnd();
        return false;
    }

    public bool Is(int field, string keyword) => field < Fields.Count && TextScanner.Is(Fields[field], keyword);

    /// <summary>
    /// Whether the line opens that section. An indented one may be data about a column of the same name.
    /// </summary>
    public bool Opens(string keyword) => Is(0, keyword) &&
        (!char.IsWhiteSpace(text.Line[0]) ||
            (core.Columns.IndexOf(Fields[0]) < 0 && core.Rows.Names.IndexOf(Fields[0]) < 0));

    public InputFormatException Malformed(string expected) =>
        text.Error($"expected {expected}, but found {TextScanner.Quote(text.Line.Trim())}");

    private bool HoldsSpacedName()
    {
        for (var k = 0; k < Fields.Count; k++)
        {
            if (Fields[k].Contains(' ') &&
                (core.Columns.IndexOf(Fields[k]) >= 0 || core.Rows.Names.IndexOf(Fields[k]) >= 0))
                return true;
        }
        return false;
    }
}
