namespace Boxstep;

/// <summary>Reads and writes linear programs in the MPS format, fixed or free.</summary>
public static class MpsFile
{
    /// <summary>Reads either layout, with its integer variables.</summary>
    /// <exception cref="InputFormatException">The text is no linear program in MPS.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static LinearProgram Read(TextSource source)
    {
        using var text = new TextScanner(source);
        return new MpsReader(text, allowsConditions: true).Program;
    }

    /// <summary>
    /// Writes a file, whole or not at all, and gzipped if its name ends in <c>.gz</c>. Names are made legal and
    /// distinct where they are not.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(LinearProgram program, string path, MpsLayout layout = MpsLayout.Free)
    {
        ArgumentNullException.ThrowIfNull(program);
        OutputFile.WriteText(path, output => Write(program, output, layout));
    }

    /// <summary>Writes the text of a file. Names are made legal and distinct where they are not.</summary>
    public static void Write(LinearProgram program, TextWriter output, MpsLayout layout = MpsLayout.Free)
    {
        ArgumentNullException.ThrowIfNull(program);
        ArgumentNullException.ThrowIfNull(output);
        new MpsWriter(program, output, layout).Write();
    }
}
