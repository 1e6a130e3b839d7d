namespace Boxstep;

/// <summary>The tokens of an LP file, which need no space between them and run on from line to line.</summary>
internal sealed class LpTokens(TextScanner text)
{
    /// <summary>The largest double has 309 digits. A longer rest of a line is not worth a try as a number.</summary>
    private const int LongestNumber = 400;

    private bool hasReportedHyphen;

    /// <summary>The text from the next token to the end of its line; empty at the end of the file.</summary>
    public ReadOnlySpan<char> Ahead => text.AtEndOfLine && !text.NextLine() ? [] : text.Rest;

    public bool AtStartOfLine => !Ahead.IsEmpty && text.Position == 0;

    public bool AtName => Ahead switch
    {
        [] or ['[' or >= '0' and <= '9', ..] or ['.'] => false,
        ['.', var second, ..] => !char.IsAsciiDigit(second) && !EndsName(second),
        [var first, ..] => !EndsName(first),
    };

    /// <summary>Whether a name comes next that is not <c>inf</c>.</summary>
    public bool AtVariable => AtName && !NumberText.TryParse(Ahead[..NameLength(Ahead)], out _);

    public bool AtRelation => Ahead is ['<' or '>' or '=' or '≤' or '≥', ..];

    /// <summary>Whether a row's name and a colon come next.</summary>
    public bool AtLabel => LabelLength() > 0;

    /// <summary>Whether a word and two colons come next, as at the start of a special ordered set.</summary>
    public bool AtSetType =>
        LabelLength() is > 0 and var length && Ahead[length..].TrimStart()[1..].TrimStart() is [':', ..];

    /// <summary>Whether all that is left of the line is one number, perhaps with a sign.</summary>
    public bool AtLastNumber =>
        Ahead.TrimStart("+- ") is { Length: < LongestNumber } rest && NumberText.TryParse(rest, out _);

    public bool TrySkip(char symbol)
    {
        var found = Ahead is [var first, ..] && first == symbol;
        if (found)
            text.Skip(1);
        return found;
    }

    public bool AtWord(string keyword) => TextScanner.Is(Ahead[..NameLength(Ahead)], keyword);

    public bool TryKeyword(string keyword)
    {
        var found = AtWord(keyword);
        if (found)
            text.Skip(keyword.Length);
        return found;
    }

    public string? TryLabel()
    {
        if (LabelLength() is not (> 0 and var length))
            return null;
        var label = text.ToName(Ahead[..length]);
        text.Skip(length);
        TrySkip(':');
        return label;
    }

    /// <summary>Reads any run of signs, and gives 1 or -1; 0 if there is none.</summary>
    public int Sign()
    {
        var sign = 0;
        while (Ahead is [('+' or '-' or '\u2212') and var symbol, ..])
        {
            sign = (sign == 0 ? 1 : sign) * (symbol == '+' ? 1 : -1);
            text.Skip(1);
        }
        return sign;
    }

    /// <summary>Reads a number without a sign, or <c>inf</c>.</summary>
    public bool TryNumber(out double value)
    {
        var ahead = Ahead;
        var length = AtVariable ? 0 : AtName ? NameLength(ahead) : NumberLength(ahead);
        value = 0;
        if (length == 0)
            return false;

        // In "1,5 x" the rest would pass for a name.
        if (ahead[length..] is [',', >= '0' and <= '9', ..])
            length += 1 + NumberLength(ahead[(length + 1)..]);
        value = text.ToNumberOrInfinity(ahead[..length], "a coefficient or bound");
        text.Skip(length);
        return true;
    }

    /// <summary>Reads a signed number, of which 1e20 and more is infinite.</summary>
    public double Bound()
    {
        var sign = Sign() < 0 ? -1 : 1;
        return TryNumber(out var value) ? FileBounds.Widen(0 + sign * value) : throw Expected("a number");
    }

    public ReadOnlySpan<char> Name()
    {
        if (!AtName)
            throw Expected("a variable");
        var name = Ahead[..NameLength(Ahead)];
        if (TextScanner.Is(name, "nan"))
            throw text.Error("NaN is not a number that a model can hold");
        if (!hasReportedHyphen && Ahead[name.Length..] is ['-', var next, ..] && char.IsLetterOrDigit(next))
            ReportHyphen(name.Length);
        text.Skip(name.Length);
        return name;
    }

    /// <summary>Reads a comparison, and gives '&lt;', '&gt;' or '='.</summary>
    public char Relation()
    {
        var (relation, length) = Ahead switch
        {
            ['<', '=', ..] or ['=', '<', ..] => ('<', 2),
            ['>', '=', ..] or ['=', '>', ..] => ('>', 2),
            ['=', '=', ..] => ('=', 2),
            ['<' or '≤', ..] => ('<', 1),
            ['>' or '≥', ..] => ('>', 1),
            ['=', ..] => ('=', 1),
            _ => throw Expected("<=, >= or ="),
        };
        text.Skip(length);
        return relation;
    }

    public InputFormatException Expected(string what) => text.Error(Ahead switch
    {
        [] => $"the file is cut short: it ends where {what} should be",
        ['[' or '^' or '*', ..] => "quadratic terms are not supported",
        var found => $"expected {what}, but found {TextScanner.Quote(found)}",
    });

    private static bool EndsName(char letter) => char.IsWhiteSpace(letter)
        || letter is '+' or '-' or '\u2212' or '<' or '>' or '=' or '≤' or '≥' or ':' or '*' or '^';

    // Modelling tools write subscripts such as x[a-b,-1], so an operator inside square brackets is part of the name.
    private static int NameLength(ReadOnlySpan<char> ahead)
    {
        var (length, depth) = (0, 0);
        while (ahead[length..] is [var letter, ..] && !(depth > 0 ? char.IsWhiteSpace(letter) : EndsName(letter)))
        {
            depth += letter switch { '[' => 1, ']' => -1, _ => 0 };
            length++;
        }
        return length;
    }

    private static int NumberLength(ReadOnlySpan<char> ahead)
    {
        var length = Span(ahead, ".0123456789");
        var marker = ahead[length..] switch { ['e' or 'E', '+' or '-', ..] => 2, ['e' or 'E', ..] => 1, _ => 0 };
        var exponent = length > 0 && marker > 0 ? Span(ahead[(length + marker)..], "0123456789") : 0;
        return exponent > 0 ? length + marker + exponent : length;

        static int Span(ReadOnlySpan<char> text, string letters) => text.Length - text.TrimStart(letters).Length;
    }

    private void ReportHyphen(int place)
    {
        hasReportedHyphen = true;
        var both = Ahead[..(place + 1 + NameLength(Ahead[(place + 1)..]))];
        text.Warn(
            $"{TextScanner.Quote(both)} and its like are read as subtractions, but Gurobi reads each as one name; " +
            "put spaces around a minus, and write '_' in a name");
    }

    private int LabelLength()
    {
        var ahead = Ahead;
        var length = 0;
        while (ahead[length..] is [not (':' or '<' or '>' or '=') and var letter, ..] && !char.IsWhiteSpace(letter))
            length++;
        return ahead[length..].TrimStart() is [':', ..] ? length : 0;
    }
}
