using System.Text;

namespace Boxstep;

/// <summary>The names under which a program is written in MPS.</summary>
internal static class MpsNames
{
    /// <summary>CLP overruns its buffers with a longer name.</summary>
    private const int LongestBytes = 159;

    /// <summary>What is kept of a longer name. It leaves room for a number that makes the name distinct.</summary>
    private const int ShortenedBytes = 140;

    /// <summary>HiGHS starts a section at these words even in an indented line of data.</summary>
    private static readonly string[] Keywords = ["NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION"];

    /// <summary>Names that the format allows. Basis files of release 1.0.0 use these.</summary>
    public static ProgramNames Legal(LinearProgram program, MpsLayout layout) =>
        new(program, name => Legalize(name, layout), layout == MpsLayout.Fixed ? 8 : 255);

    /// <summary>The legal names, but for those that some solver misreads.</summary>
    public static ProgramNames Portable(LinearProgram program, MpsLayout layout)
    {
        var names = Legal(program, layout);
        names.Replace(PortableColumn, PortableName);
        return names;
    }

    public static string Legalize(string name, MpsLayout layout)
    {
        var legal = string.Concat(name.Trim().Select(letter => IsLegal(letter, layout) ? letter : '_'));
        return legal is ['$' or '*' or '\'', ..] || (legal is "" && name is not "") ? $"_{legal}" : legal;
    }

    // Other solvers count a card's columns in bytes.
    private static bool IsLegal(char letter, MpsLayout layout) => layout == MpsLayout.Fixed
        ? letter is >= ' ' and <= '~'
        : !char.IsWhiteSpace(letter) && !char.IsControl(letter) && !char.IsSurrogate(letter);

    private static string PortableColumn(string name) =>
        name == StandIns.Constant || Keywords.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? $"_{name}"
            : PortableName(name);

    private static string PortableName(string name)
    {
        // CLP joins a lone sign to the field that follows it.
        if (name is "+" or "-")
            return $"_{name}";
        if (Encoding.UTF8.GetByteCount(name) <= LongestBytes)
            return name;

        var length = Math.Min(name.Length, ShortenedBytes);
        while (Encoding.UTF8.GetByteCount(name.AsSpan(0, length)) > ShortenedBytes)
            length--;
        return name[..length];
    }
}
