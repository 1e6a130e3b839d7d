using System.IO.Compression;
using System.Text;

namespace Boxstep.Tests;

/// <summary>Inputs for the tests of readers.</summary>
internal static class Inputs
{
    public static TextSource Text(string text, ICollection<string> warnings = null, string name = "test") =>
        new(new StringReader(text), name) { OnWarning = warning => warnings?.Add(warning) };

    public static TextSource Bytes(byte[] bytes, ICollection<string> warnings = null, string name = "test") =>
        new(new MemoryStream(bytes), name) { OnWarning = warning => warnings?.Add(warning) };

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>The same text as different systems and editors save it.</summary>
    public static IEnumerable<TextSource> Spellings(string text)
    {
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];
        foreach (var encoding in encodings)
        {
            yield return Bytes(encoding.GetBytes(text));
            yield return Bytes([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]);
        }
        yield return Bytes(Encoding.Latin1.GetBytes(text));
        yield return Bytes(Gzip(Encoding.UTF8.GetBytes(text)));
        foreach (var ending in new[] { "\r\n", "\r", "\r\r\n", " \t\n", "\n\n" })
            yield return Text(text.ReplaceLineEndings(ending));
        yield return Text($"\n{text}\n\u001A");
        yield return Text(text.TrimEnd());
    }

    /// <summary>Asserts that reading fails at a line, with a cause that contains the given words.</summary>
    public static void AssertRefused(Action<TextSource> read, string text, int line, string cause)
    {
        var fault = Assert.Throws<InputFormatException>(() => read(Text(text)));
        Assert.Contains(cause, fault.Cause);
        Assert.Equal(line, fault.Line);
    }
}
