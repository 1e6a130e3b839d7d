using System.Globalization;
using System.Text;

namespace Boxstep;

/// <summary>
/// The tokenizer under every text format: lines, and in them words and numbers that white space separates. A span
/// that it returns is valid until the next line is read. Each <c>what</c> names the expected item for the error
/// message, as in "the arc's cost".
/// </summary>
internal sealed class TextScanner(TextSource source) : IDisposable
{
    private readonly LineReader lines = new(source);
    private int length;
    private int position;
    private bool repeatLine;
    private bool guessReported;
    private int warnings;

    public string FileName => source.Name;

    public int LineNumber => lines.Number;

    /// <summary>What starts a comment that runs to the end of its line, if the format has such.</summary>
    public string? CommentMarker { get; set; }

    /// <summary>What makes a comment of a whole line by standing in its first column, if the format has such.</summary>
    public char? CommentLineMarker { get; set; }

    /// <summary>Whether words and numbers are also sought on the following lines.</summary>
    public bool CrossesLines { get; set; }

    /// <summary>The current line, with its indentation and without its comment and trailing space.</summary>
    public ReadOnlySpan<char> Line => lines.Current[..length];

    /// <summary>What is left of the line, from its next word on.</summary>
    public ReadOnlySpan<char> Rest => Line[position..].TrimStart();

    /// <summary>How much of <see cref="Line"/> has been read.</summary>
    public int Position => position;

    public bool AtEndOfLine => position >= length;

    /// <summary>Moves to the start of the next line that is not blank; false at the end of the input.</summary>
    public bool NextLine()
    {
        (position, length) = (0, 0);
        while (length == 0 && (repeatLine || lines.MoveNext()))
        {
            repeatLine = false;
            var line = lines.Current;
            if (line.IsEmpty || line[0] == CommentLineMarker)
                continue;
            var comment = CommentMarker is null ? -1 : line.IndexOf(CommentMarker, StringComparison.Ordinal);
            length = (comment < 0 ? line : line[..comment]).TrimEnd().Length;
            if (!guessReported && lines.FirstGuess is { } guess)
                ReportGuess(guess);
        }
        return length > 0;
    }

    /// <summary>Makes the next <see cref="NextLine"/> yield the current line again.</summary>
    public void UnreadLine() => (repeatLine, position) = (true, length);

    /// <summary>Goes back to the start of the current line.</summary>
    public void RestartLine() => position = 0;

    /// <summary>Passes over the first <paramref name="count"/> characters of <see cref="Rest"/>.</summary>
    public void Skip(int count) => position = length - Rest.Length + count;

    /// <summary>Reads the input to its end, which is where gzip keeps its checksum.</summary>
    public void SkipToEnd()
    {
        while (NextLine())
        {
        }
    }

    /// <summary>The lines from the next on, for another parser. Each keeps its number, as blank ones fill in.</summary>
    public string ReadToEnd()
    {
        var rest = new StringBuilder();
        for (var last = 1; NextLine(); last = LineNumber)
            rest.Append('\n', LineNumber - last).Append(Line);
        return rest.ToString();
    }

    public bool TryWord(out ReadOnlySpan<char> word)
    {
        if (AtEndOfLine && !(CrossesLines && NextLine()))
        {
            word = default;
            return false;
        }

        var line = Line;
        var start = position;
        while (char.IsWhiteSpace(line[start]))
            start++;
        var end = start + 1;
        while (end < line.Length && !char.IsWhiteSpace(line[end]))
            end++;
        position = end;
        word = line[start..end];
        return true;
    }

    public ReadOnlySpan<char> Word(string what) => TryWord(out var word)
        ? word
        : throw Error($"the {(CrossesLines ? "file" : "line")} ends where {what} should be");

    /// <summary>Reads a finite number.</summary>
    public double Number(string what) => ToNumber(Word(what), what);

    /// <summary>Reads a number that may be <c>inf</c> or <c>-inf</c>.</summary>
    public double NumberOrInfinity(string what) => ToNumberOrInfinity(Word(what), what);

    /// <summary>Reads a whole number within the given limits.</summary>
    public int Integer(string what, int least, int most) => ToInteger(Word(what), what, least, most);

    /// <summary>
    /// Reads a header's count. Reserve only <see cref="InputLimits.InitialCapacity"/> for it, and let the lists grow
    /// as the items arrive.
    /// </summary>
    public int Count(string what) => Integer(what, 0, InputLimits.Count);

    /// <summary>Reads the number, from 1, of one of <paramref name="count"/> items, and returns it from 0.</summary>
    public int Index(string what, int count) => Integer(what, 1, count) - 1;

    public double ToNumber(ReadOnlySpan<char> word, string what) =>
        ToNumberOrInfinity(word, what) is var value && double.IsFinite(value)
            ? value
            : throw Error($"{what} must be finite, but is {Quote(word)}");

    public double ToNumberOrInfinity(ReadOnlySpan<char> word, string what) =>
        NumberText.TryParse(word, out var value) ? value : throw NotANumber(word, what);

    public int ToInteger(ReadOnlySpan<char> word, string what, int least, int most) =>
        ToNumberOrInfinity(word, what) is var value && value >= least && value <= most && double.IsInteger(value)
            ? (int)value
            : throw Error($"{what} must be a whole number from {least} to {most}, but is {Quote(word)}");

    /// <summary>Makes a string of a name, within the limit on its length.</summary>
    public string ToName(ReadOnlySpan<char> word) => word.Length <= InputLimits.NameLength
        ? word.ToString()
        : throw Error($"the name {Quote(word)} is longer than {InputLimits.NameLength} characters");

    public void ExpectEndOfLine()
    {
        if (!AtEndOfLine)
            throw Error($"unexpected {Quote(Rest)} at the end of the line");
    }

    /// <summary>
    /// Refuses a header's count of items that need no line of their own, such as nodes, if the file is too short to
    /// mention them. Call it at the end of the input, before allocating that many.
    /// </summary>
    public void CheckClaim(int count, string items, int headerLine)
    {
        if (count > InputLimits.UnmentionedItems + lines.CharactersRead)
            throw Error($"the header claims {count} {items}, far more than the file could mention", headerLine);
    }

    /// <summary>The exception to throw for a fault in the current line.</summary>
    public InputFormatException Error(string cause) => Error(cause, LineNumber);

    public InputFormatException Error(string cause, int line) => new(FileName, line, cause);

    public void Warn(string text) => Warn(text, LineNumber);

    public void Warn(string text, int line)
    {
        if (warnings < InputLimits.Warnings)
            source.OnWarning?.Invoke(InputFormatException.Locate(FileName, line, text));
        else if (warnings == InputLimits.Warnings)
            source.OnWarning?.Invoke(InputFormatException.Locate(FileName, 0, "further warnings are left out"));
        warnings = Math.Min(warnings, InputLimits.Warnings) + 1;
    }

    /// <summary>
    /// A piece of the input as a message shows it: in quotes and short. A character that cannot be seen, or that would
    /// steer a terminal, is given by its code.
    /// </summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int Shown = 60;
        var quoted = new StringBuilder("'");
        foreach (var letter in text[..Math.Min(text.Length, Shown)])
        {
            if (char.GetUnicodeCategory(letter) is not (UnicodeCategory.Control or UnicodeCategory.Format))
                quoted.Append(letter);
            else
                quoted.Append(char.IsWhiteSpace(letter) ? " " : $"<U+{(int)letter:X4}>");
        }
        return quoted.Append(text.Length > Shown ? "...'" : "'").ToString();
    }

    /// <summary>Whether a word is the keyword, in any letter case.</summary>
    public static bool Is(ReadOnlySpan<char> word, string keyword) =>
        word.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    public void Dispose() => lines.Dispose();

    private InputFormatException NotANumber(ReadOnlySpan<char> word, string what)
    {
        var hasComma = word.Contains(',') && NumberText.TryParse(word.ToString().Replace(",", ""), out _);
        var hint = hasComma ? "; write numbers with a decimal point and no commas" : "";
        return Error($"{what} must be a number, but is {Quote(word)}{hint}");
    }

    // A guess inside a comment changes nothing, so it is reported at the first line that uses it.
    private void ReportGuess(char guess)
    {
        guessReported = Line.Contains(guess);
        if (guessReported)
            Warn($"the file is not UTF-8, and is read as Windows-1252; if '{guess}' is wrong, save it as UTF-8");
    }
}
