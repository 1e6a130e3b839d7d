namespace Boxstep;

/// <summary>A linear program in either MPS or the LP format.</summary>
internal static class ProgramFile
{
    /// <summary>Tells the format by the first line, and by the file's name only if that line is of neither.</summary>
    public static LinearProgram Read(TextSource source) => Read(source, isRelaxed: false);

    /// <summary>The same, but makes the integer variables continuous, with a warning, and counts them.</summary>
    public static LinearProgram ReadRelaxation(TextSource source, out int relaxedCount)
    {
        var program = Read(source, isRelaxed: true);
        relaxedCount = Relax(program);
        return program;
    }

    /// <summary>Makes the integer variables continuous, and counts them.</summary>
    public static int Relax(LinearProgram program)
    {
        var count = program.IntegerCount;
        foreach (var variable in program.Variables)
            program.SetInteger(variable, false);
        return count;
    }

    /// <summary>Whether a file's name, which may end in <c>.gz</c>, asks for the LP format and not for MPS.</summary>
    public static bool IsLp(string path) => OutputFile.FormatExtension(path) == ".lp";

    public static void Write(LinearProgram program, string path, OutputHost host = default)
    {
        OutputFile.WriteText(path, Write, host);

        void Write(TextWriter output)
        {
            if (IsLp(path))
                new LpWriter(program, output).Write();
            else
                new MpsWriter(program, output, MpsLayout.Free).Write();
        }
    }

    private static LinearProgram Read(TextSource source, bool isRelaxed)
    {
        using var text = new TextScanner(source);
        if (!text.NextLine())
            throw text.Error("the file is empty");

        var word = text.Word("a section").ToString().ToUpperInvariant();
        var isMps = word is ['*', ..] or "NAME" or "ROWS" or "OBJSENSE";
        var isLp = word is ['\\', ..] or ['M', 'A', 'X', ..] or ['M', 'I', 'N', ..]
            || (!isMps && IsLp(source.Name));
        text.UnreadLine();
        var mps = isLp ? null : new MpsReader(text, allowsConditions: !isRelaxed);
        var program = mps?.Program ?? new LpReader(text, allowsConditions: !isRelaxed).Read();
        if (isRelaxed)
            FileBounds.WarnOfRelaxation(text, program.IntegerCount, mps?.DefaultBinaryCount ?? 0);
        return program;
    }
}
