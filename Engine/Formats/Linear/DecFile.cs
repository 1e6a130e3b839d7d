namespace Boxstep;

/// <summary>Reads the block structure of a linear program in GCG's <c>.dec</c> format.</summary>
public static class DecFile
{
    /// <summary>
    /// Checks that the file's blocks share no variable of the program, and returns the coupling rows in the program's
    /// order: those that no block lists.
    /// </summary>
    /// <exception cref="InputFormatException">The text is no decomposition of this program.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static IReadOnlyList<Constraint> Read(TextSource source, LinearProgram program)
    {
        ArgumentNullException.ThrowIfNull(program);
        using var text = new TextScanner(source) { CommentMarker = @"\\", CommentLineMarker = '\\' };
        return new DecReader(text, program).Read();
    }
}
