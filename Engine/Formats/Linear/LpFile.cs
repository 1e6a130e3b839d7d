namespace Boxstep;

/// <summary>Reads and writes linear programs in the CPLEX LP format.</summary>
public static class LpFile
{
    /// <summary>Reads a program, with its integer variables.</summary>
    /// <exception cref="InputFormatException">The text is no linear program in the LP format.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static LinearProgram Read(TextSource source)
    {
        using var text = new TextScanner(source);
        return new LpReader(text, allowsConditions: true).Read();
    }

    /// <summary>
    /// Writes a file, whole or not at all, and gzipped if its name ends in <c>.gz</c>. Names are made legal and
    /// distinct where they are not.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(LinearProgram program, string path)
    {
        ArgumentNullException.ThrowIfNull(program);
        OutputFile.WriteText(path, output => Write(program, output));
    }

    /// <summary>Writes the text of a file. Names are made legal and distinct where they are not.</summary>
    public static void Write(LinearProgram program, TextWriter output)
    {
        ArgumentNullException.ThrowIfNull(program);
        ArgumentNullException.ThrowIfNull(output);
        new LpWriter(program, output).Write();
    }
}
