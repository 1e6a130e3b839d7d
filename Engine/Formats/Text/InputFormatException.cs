namespace Boxstep;

/// <summary>An input does not hold what its format asks for. The message reads <c>file:line: cause</c>.</summary>
public sealed class InputFormatException : FormatException
{
    /// <summary>Describes a fault at a line, counted from 1, or in the input as a whole if the line is 0.</summary>
    public InputFormatException(string fileName, int line, string cause)
        : base(Locate(fileName, line, cause))
    {
        FileName = fileName;
        Line = line;
        Cause = cause;
    }

    /// <summary>The input's path, or the name that its <see cref="TextSource"/> was given.</summary>
    public string FileName { get; }

    /// <summary>The line of the fault, counted from 1; 0 if no one line is at fault.</summary>
    public int Line { get; }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }

    internal static string Locate(string fileName, int line, string text) =>
        line > 0 ? $"{fileName}:{line}: {text}" : $"{fileName}: {text}";
}
