namespace Boxstep;

/// <summary>
/// Reads network problems in the DIMACS formats, with whole or real numbers. Nodes, arcs and resources, numbered from
/// 1, get the indices from 0.
/// </summary>
public static class DimacsFile
{
    /// <summary>
    /// Reads a <c>min</c> file, which may have three more kinds of line: <c>r RESOURCE LIMIT</c>,
    /// <c>u RESOURCE ARC AMOUNT</c> and <c>f ARC CHARGE</c>. Or reads an <c>asn</c> file, as a minimum-cost flow.
    /// </summary>
    /// <exception cref="InputFormatException">The file is not valid.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static ConstrainedFlowProblem Read(TextSource source)
    {
        using var text = new TextScanner(source);
        var reader = new DimacsReader(text);
        var problem = reader.Read();
        return reader.Terminals is null
            ? problem
            : throw reader.HeaderError($"this is a 'max' problem, which {nameof(ReadMaxFlow)} reads");
    }

    /// <summary>Reads a <c>max</c> file.</summary>
    /// <exception cref="InputFormatException">The file is not valid.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static (FlowNetwork Network, Node Source, Node Sink) ReadMaxFlow(TextSource source)
    {
        using var text = new TextScanner(source);
        var reader = new DimacsReader(text);
        var network = reader.Read().Network;
        return reader.Terminals is var (from, to)
            ? (network, from, to)
            : throw reader.HeaderError($"this is no 'max' problem; {nameof(Read)} reads it");
    }
}
