namespace Boxstep.Cli;

/// <summary>A p-median file in any of its formats.</summary>
internal static class PMedianInput
{
    /// <summary>Tells the format by the first line, and by the file's name where a title could mislead.</summary>
    public static DistanceTable Read(TextSource source, string? weightHeading = null, char? decimalMark = null)
    {
        using var text = new TextScanner(source);
        if (!text.NextLine())
            throw text.Error("the file is empty");

        var extension = OutputFile.FormatExtension(source.Name);
        var isTsplib = extension is ".tsp" or ".atsp" || TsplibReader.Recognizes(text);
        var isSheet = extension is ".csv" or ".tsv" || !(isTsplib || OrLibraryFile.Recognizes(text));
        text.UnreadLine();
        if (isSheet)
            return new PMedianSheet(text, weightHeading, decimalMark).Read();
        if (weightHeading is not null || decimalMark is not null)
            throw new UsageException($"--weight and --decimal are for CSV tables, and {source.Name} is none");
        return isTsplib ? new TsplibReader(text).Read() : OrLibraryFile.Read(text);
    }
}
