namespace Boxstep;

/// <summary>The sections of an LP file.</summary>
internal enum LpSection
{
    None,
    Minimize,
    Maximize,
    Constraints,
    Bounds,
    Integers,
    Binaries,
    SemiContinuous,
    Sets,
    OtherUnsupported,
    End,
}

/// <summary>The words that start a section of an LP file.</summary>
internal static class LpKeyword
{
    /// <summary>The section whose keyword, of one or two words, starts the text; and that keyword's length.</summary>
    public static (LpSection Section, int Length) Find(ReadOnlySpan<char> text)
    {
        var first = WordLength(text);
        var second = text[first..].TrimStart();
        var both = text.Length - second.Length + WordLength(second);
        if (first == 0 || first > "semi-continuous".Length)
            return default;

        Span<char> word = stackalloc char[first];
        text[..first].ToLowerInvariant(word);
        second = second[..WordLength(second)];
        return word switch
        {
            "subject" when TextScanner.Is(second, "to") => (LpSection.Constraints, both),
            "such" when TextScanner.Is(second, "that") => (LpSection.Constraints, both),
            "lazy" when TextScanner.Is(second, "constraints") => (LpSection.Constraints, both),
            "general" when TextScanner.Is(second, "constraints") => (LpSection.OtherUnsupported, both),
            "user" when TextScanner.Is(second, "cuts") => (LpSection.OtherUnsupported, both),
            "min" or "minimize" or "minimise" or "minimum" => (LpSection.Minimize, first),
            "max" or "maximize" or "maximise" or "maximum" => (LpSection.Maximize, first),
            "st" or "s.t." or "st." => (LpSection.Constraints, first),
            "bounds" or "bound" => (LpSection.Bounds, first),
            "general" or "generals" or "gen" or "integer" or "integers" or "int" => (LpSection.Integers, first),
            "binary" or "binaries" or "bin" => (LpSection.Binaries, first),
            "semi-continuous" or "semi" or "semis" => (LpSection.SemiContinuous, first),
            "sos" => (LpSection.Sets, first),
            "pwl" or "pwlobj" => (LpSection.OtherUnsupported, first),
            "end" => (LpSection.End, first),
            _ => default,
        };
    }

    private static int WordLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && text[length] != ':' && !char.IsWhiteSpace(text[length]))
            length++;
        return length;
    }
}
