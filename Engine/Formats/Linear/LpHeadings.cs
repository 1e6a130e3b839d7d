namespace Boxstep;

/// <summary>
/// Follows the sections of an LP file. The format reserves no word, so a line that starts with a keyword may also be
/// about a row or a variable of that name. What follows the word decides, then the indentation, and then the letter
/// case. Where none of them does, the file is refused.
/// </summary>
internal sealed class LpHeadings(TextScanner text, LpTokens tokens, NameIndex variables)
{
    private Heading heading = new("", Indentation: 0, Line: 0, HasColon: false, FollowsObjective: false);
    private bool isEmpty;
    private bool hasIndentedStatement;

    public LpSection Section { get; private set; }

    public bool InObjective => Section is LpSection.Minimize or LpSection.Maximize;

    /// <summary>Whether the objective stops here, at a place where a variable could also stand.</summary>
    public bool AtEndOfObjective => InObjective && AtKeyword(out var found, out var length)
        && (found == LpSection.Constraints || !IsIndented || !After(length).IsEmpty);

    /// <summary>Whether the line is no more than an <c>End</c> that stands where a heading would.</summary>
    public bool AtBareEnd => tokens.AtStartOfLine && !IsIndented && TextScanner.Is(tokens.Ahead, "end");

    private bool InList => Section is LpSection.Integers or LpSection.Binaries or LpSection.SemiContinuous;

    private int Indentation => text.Line.Length - text.Line.TrimStart().Length;

    private bool IsIndented => Indentation > heading.Indentation;

    /// <summary>Reads the heading that comes next, if one does; otherwise a statement comes.</summary>
    public bool TryEnter()
    {
        if (!AtKeyword(out var found, out var length) || IsListedVariable(found, length))
        {
            isEmpty = false;
            hasIndentedStatement |= tokens.AtStartOfLine && IsIndented;
            return false;
        }

        var keyword = TextScanner.Quote(tokens.Ahead[..length]);
        if (found is LpSection.Minimize or LpSection.Maximize)
            throw text.Error("a linear program has only one objective");
        if (found == LpSection.OtherUnsupported)
            throw text.Error($"the section {keyword} is not supported");
        if (found == LpSection.Constraints && isEmpty && heading.FollowsObjective && !tokens.AtWord("lazy"))
            throw Ambiguous(heading.Keyword, "if it is a variable, put it on the line of a sign or name", heading.Line);
        if (Section == LpSection.Constraints && After(length) is [':'] && !heading.HasColon)
            text.Warn($"{keyword} is read as a section; if it names a row, start that row on the same line");
        else if (InList && IsIndented && found != LpSection.End)
            text.Warn($"{keyword} is read as a section, although it is indented like a variable");
        Enter(found, length);
        return true;
    }

    /// <summary>Reads the heading of that section and length.</summary>
    public void Enter(LpSection section, int length)
    {
        heading = new(tokens.Ahead[..length].ToString(), Indentation, text.LineNumber, After(length) is [':', ..],
            FollowsObjective: InObjective);
        (Section, isEmpty, hasIndentedStatement) = (section, true, false);
        text.Skip(length);
        if (heading.HasColon)
            text.Skip(1);
    }

    /// <summary>Takes the word that was just read for the end of the file.</summary>
    public void End() => Section = LpSection.End;

    /// <summary>Refuses a word in a list that is no variable's name, if it stands as a heading does.</summary>
    public void RefuseUnknownHeading()
    {
        var word = tokens.Ahead;
        if (tokens.AtStartOfLine && hasIndentedStatement && !IsIndented && variables.IndexOf(word) < 0
            && word.ToString().All(letter => char.IsAsciiLetter(letter) || letter == '.'))
        {
            throw text.Error($"{TextScanner.Quote(word)} is neither a variable nor a known section");
        }
    }

    private static (bool, bool) LetterCase(ReadOnlySpan<char> word) => (char.IsUpper(word[0]), char.IsUpper(word[1]));

    private ReadOnlySpan<char> After(int length) => tokens.Ahead[length..].TrimStart();

    private bool AtKeyword(out LpSection found, out int length)
    {
        (found, length) = tokens.AtStartOfLine ? LpKeyword.Find(tokens.Ahead) : default;
        return found != LpSection.None && After(length) switch
        {
            [] => true,
            _ when InObjective && found == LpSection.Constraints => true,
            [':'] => Section != LpSection.Constraints || found == LpSection.Bounds,
            [':' or '+' or '-' or '<' or '>' or '=', ..] => false,
            var next => !TextScanner.Is(next, "free") && (InList || variables.IndexOf(tokens.Ahead[..length]) < 0),
        };
    }

    /// <summary>
    /// Whether a keyword at the start of a line is a variable in a list, such as that of the integers.
    /// </summary>
    private bool IsListedVariable(LpSection found, int length)
    {
        var word = tokens.Ahead[..length];
        if (!InList || variables.IndexOf(word) < 0 || After(length) is [':'])
            return false;
        if (IsIndented || (hasIndentedStatement && After(length).IsEmpty))
            return IsIndented;

        // Only the end of the file makes a keyword of "end", and the reader looks for that.
        if (found == LpSection.End)
            return true;
        if (LetterCase(word) == LetterCase(heading.Keyword))
            throw Ambiguous(word, "indent the variables of this list", text.LineNumber);
        text.Warn($"{TextScanner.Quote(word)} is read as the variable of that name, and not as a section");
        return true;
    }

    private InputFormatException Ambiguous(ReadOnlySpan<char> word, string remedy, int line) =>
        text.Error($"{TextScanner.Quote(word)} could be a variable or the start of a section; {remedy}", line);

    private sealed record Heading(string Keyword, int Indentation, int Line, bool HasColon, bool FollowsObjective);
}
