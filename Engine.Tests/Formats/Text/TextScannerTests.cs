using System.Globalization;
using System.Text;

namespace Boxstep.Tests;

public class TextScannerTests
{
    [Fact]
    public void A_message_shows_the_characters_that_cannot_be_seen() =>
        Assert.Equal("'<U+001B>[32m wood<U+200B>'", TextScanner.Quote("\e[32m\twood\u200B"));

    [Fact]
    public void Every_way_of_saving_gives_the_same_words()
    {
        foreach (var source in Inputs.Spellings("p  Zürich\t3\n\n  -1.5 end\n"))
            Assert.Equal(["p", "Zürich", "3", "-1.5", "end"], Words(source));
    }

    [SeededProperty(MaxTest = 20)]
    public void Lines_and_characters_survive_the_edges_of_blocks(Seed seed)
    {
        var random = seed.NewRandom();
        string[] letters = ["a", "é", "語", "😀"];
        var words = Enumerable.Range(0, 30)
            .Select(_ => string.Concat(random.GetItems(letters, random.Next(1, 2 << random.Next(15))))).ToList();
        var encoding = random.Next(2) == 0 ? Encoding.UTF8 : Encoding.Unicode;
        using var text = new TextScanner(
            Inputs.Bytes([.. encoding.GetPreamble(), .. encoding.GetBytes(string.Join("\r\n", words))]));
        for (var line = 1; line <= words.Count; line++)
        {
            Assert.True(text.NextLine());
            Assert.Equal((line, words[line - 1]), (text.LineNumber, text.Line.ToString()));
        }
        Assert.False(text.NextLine());
    }

    [Fact]
    public void A_line_ending_split_between_blocks_counts_once()
    {
        using var text = new TextScanner(Inputs.Text(new string('a', InputDecoder.BlockLength - 1) + "\r\nb"));
        Assert.True(text.NextLine() && text.NextLine());
        Assert.Equal(2, text.LineNumber);
    }

    [Fact]
    public void A_guessed_code_page_is_reported_where_it_matters()
    {
        var warnings = new List<string>();
        using var text = new TextScanner(Inputs.Bytes([.. "# "u8, 0x80, .. "\n5"u8, 0x80], warnings));
        text.CommentMarker = "#";
        Assert.True(text.NextLine());
        Assert.Equal("5€", text.Line.ToString());
        Assert.StartsWith("test:2: the file is not UTF-8", Assert.Single(warnings));
    }

    [Fact]
    public void Gzip_data_cut_anywhere_is_refused()
    {
        var packed = Inputs.Gzip("one two three four five six\n"u8.ToArray());

        // The very last byte is a zero of the stated length; nothing is lost with it.
        for (var length = 2; length < packed.Length - 1; length++)
            Assert.Contains("cut short", Refusal(Inputs.Bytes(packed[..length])).Cause);
    }

    [Fact]
    public void Joined_and_padded_gzip_files_are_read_whole() => Assert.Equal(
        ["a", "b"], Words(Inputs.Bytes([.. Inputs.Gzip([.. "a\n"u8]), .. Inputs.Gzip([.. "b\n"u8]), 0, 0, 0])));

    [Fact]
    public void A_gzip_bomb_is_refused()
    {
        var member = Inputs.Gzip(Encoding.ASCII.GetBytes(new string(' ', 1 << 20) + "\n"));
        var bomb = Enumerable.Repeat(member, 4000).SelectMany(bytes => bytes).ToArray();
        Assert.Contains("expands more than", Refusal(Inputs.Bytes(bomb)).Cause);
    }

    [Fact]
    public void An_endless_line_is_refused() =>
        Assert.Contains("longer than", Refusal(new TextSource(new EndlessLine(), "test")).Cause);

    [Theory]
    [InlineData("PK\u0003\u0004rest", "zip archive")]
    [InlineData("BZh91AY&SY", "bzip2")]
    [InlineData("text\nand\0more", "no text file")]
    public void What_is_no_text_is_named(string content, string cause) =>
        Assert.Contains(cause, Refusal(Inputs.Bytes(Encoding.ASCII.GetBytes(content))).Cause);

    [Theory]
    [InlineData("12", 12)]
    [InlineData("+.5", 0.5)]
    [InlineData("-3.", -3)]
    [InlineData("\u22122.5", -2.5)]
    [InlineData("1.5D+2", 150)]
    [InlineData("-.1E-01", -0.01)]
    [InlineData("-Infinity", double.NegativeInfinity)]
    public void Numbers_have_many_spellings(string word, double expected)
    {
        Assert.True(NumberText.TryParse(word, out var value));
        Assert.Equal(expected, value);
    }

    [SeededProperty]
    public void Short_decimals_are_rounded_as_the_runtime_rounds_them(Seed seed)
    {
        var random = seed.NewRandom();
        var digits = string.Concat(random.GetItems<char>("0123456789", random.Next(1, 19)));
        var word = digits.Insert(random.Next(digits.Length + 1), ".");
        Assert.True(NumberText.TryParse(word, out var value));
        Assert.Equal(double.Parse(word, CultureInfo.InvariantCulture), value);
    }

    [Theory]
    [InlineData("\nNaN", 2, "the cost must be a number, but is 'NaN'")]
    [InlineData("1,5", 1, "decimal point")]
    [InlineData("1e999", 1, "must be finite")]
    [InlineData(".", 1, "must be a number")]
    [InlineData("--1", 1, "must be a number")]
    [InlineData("1", 1, "the line ends where the node should be")]
    [InlineData("1 4", 1, "from 1 to 3")]
    [InlineData("1 1.5", 1, "whole number")]
    [InlineData("1 2 3", 1, "unexpected '3'")]
    public void A_bad_field_is_named_with_its_line(string content, int line, string cause) => Inputs.AssertRefused(
        source =>
        {
            using var text = new TextScanner(source);
            text.NextLine();
            text.Number("the cost");
            text.Index("the node", 3);
            text.ExpectEndOfLine();
        },
        content, line, cause);

    [Fact]
    public void A_short_file_cannot_claim_many_nodes()
    {
        using var text = new TextScanner(Inputs.Text("400000000"));
        text.NextLine();
        var nodes = text.Count("the number of nodes");
        Assert.Equal(1, Assert.Throws<InputFormatException>(() => text.CheckClaim(nodes, "nodes", 1)).Line);
    }

    private static InputFormatException Refusal(TextSource source) =>
        Assert.Throws<InputFormatException>(() => Words(source));

    private static List<string> Words(TextSource source)
    {
        using var text = new TextScanner(source) { CrossesLines = true };
        var words = new List<string>();
        while (text.TryWord(out var word))
            words.Add(word.ToString());
        return words;
    }

    private sealed class EndlessLine : TextReader
    {
        public override int Read(Span<char> buffer)
        {
            buffer.Fill('7');
            return buffer.Length;
        }
    }
}
