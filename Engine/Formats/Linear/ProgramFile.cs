namespace Boxstep;

/// <summary>A linear program in either MPS or the LP format.</summary>
internal static class ProgramFile
{
    /// <summary>Tells the format by the first line, and by the file's name only if that line is of neither.</summary>
    public static LinearProgram Read(TextSource source) => Read(source, out _);

    /// <summary>The same, with the number of integer variables that are read as continuous.</summary>
    public static LinearProgram Read(TextSource source, out int relaxedCount)
    {
        using var text = new TextScanner(source);
        if (!text.NextLine())
            throw text.Error("the file is empty");

        var word = text.Word("a section").ToString().ToUpperInvariant();
        var isMps = word is ['*', ..] or "NAME" or "ROWS" or "OBJSENSE";
        var isLp = word is ['\\', ..] or ['M', 'A', 'X', ..] or ['M', 'I', 'N', ..]
            || (!isMps && IsLp(source.Name));
        text.UnreadLine();
        if (isLp)
        {
            var lp = new LpReader(text);
            var program = lp.Read();
            relaxedCount = lp.RelaxedCount;
            return program;
        }

        var mps = new MpsReader(text);
        relaxedCount = mps.RelaxedCount;
        return mps.Program;
    }

    /// <summary>Whether a file's name, which may end in <c>.gz</c>, asks for the LP format and not for MPS.</summary>
    public static bool IsLp(string path) => OutputFile.FormatExtension(path) == ".lp";

    public static void Write(
        LinearProgram program, string path, IReadOnlySet<Variable>? integers, OutputHost host = default)
    {
        OutputFile.WriteText(path, Write, host);

        void Write(TextWriter output)
        {
            if (IsLp(path))
                new LpWriter(program, output).Write(integers);
            else
                new MpsWriter(program, output, MpsLayout.Free).Write(integers);
        }
    }
}
