namespace Boxstep;

/// <summary>The format of TSPLIB (Reinelt, 1991): points, or a matrix of their distances.</summary>
public static class TsplibFile
{
    /// <summary>Reads the distances as TSPLIB defines them, with 0 from a point to itself.</summary>
    /// <exception cref="InputFormatException">The text is not in that format.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static DistanceTable Read(TextSource source)
    {
        using var text = new TextScanner(source);
        return new TsplibReader(text).Read();
    }
}
