using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Boxstep.Cli;

/// <summary>
/// A row of a CSV file that is not blank: its line, and its trimmed cells up to the last that is filled.
/// </summary>
internal sealed record SheetRow(int Line, string[] Cells)
{
    /// <summary>The cell, which is empty beyond the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>The text of a CSV file, which can be cut into rows with any separator.</summary>
internal sealed class Sheet(TextScanner text)
{
    /// <summary>Commas come last: in a file with another separator they may be decimal.</summary>
    public const string Separators = "\t;|,";

    /// <summary>Enough rows to get past any title, and to tell how wide the table is.</summary>
    private const int HeadRows = 60;

    /// <summary>Sixty times what a spreadsheet holds. Each cell costs far more memory than its text.</summary>
    private const int MostCellsInLine = 1_000_000;

    private readonly string content = CheckWidth(text, text.ReadToEnd());

    public bool Contains(char letter) => content.Contains(letter);

    /// <summary>The first rows, as far as they can be read with a separator that may be the wrong one.</summary>
    public List<SheetRow> Head(char separator) => [.. Parse(separator, badQuotes: null).Take(HeadRows)];

    public IEnumerable<SheetRow> RowsBelow(SheetRow header, char separator) => Parse(separator, line =>
    {
        if (line > header.Line)
            throw text.Error("a quotation mark is not closed, or is not doubled inside a quoted cell", line);
    }).Where(row => row.Line > header.Line && row.Cells is not [['#', ..]]);

    private static string CheckWidth(TextScanner text, string content)
    {
        var number = 0;
        foreach (var range in content.AsSpan().Split('\n'))
        {
            number++;
            foreach (var separator in Separators)
            {
                if (content.AsSpan(range).Count(separator) >= MostCellsInLine)
                    throw text.Error($"the line has more than {MostCellsInLine} cells", number);
            }
        }
        return content;
    }

    private IEnumerable<SheetRow> Parse(char separator, Action<int>? badQuotes)
    {
        var line = 1;
        var format = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,

            // A mark inside a cell that does not start with one is plain text, as in 12" pipe.
            BadDataFound = bad =>
            {
                if (bad.Field.TrimStart().StartsWith('"'))
                    badQuotes?.Invoke(line);
            },
        };
        using var parser = new CsvParser(new StringReader(content), format);
        for (; parser.Read(); line = parser.RawRow + 1)
        {
            var cells = Array.ConvertAll(parser.Record!, cell => cell.Trim());
            if (Array.FindLastIndex(cells, cell => cell.Length > 0) is >= 0 and var last)
                yield return new SheetRow(line, cells[..(last + 1)]);
        }
    }
}
