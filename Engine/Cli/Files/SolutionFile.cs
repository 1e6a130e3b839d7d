using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Boxstep.Cli;

/// <summary>A solution as <c>--solution</c> writes it: the outcome and some tables, in JSON or CSV.</summary>
internal sealed class SolutionFile(string verb, Answer answer, IReadOnlyList<SolutionTable> tables)
{
    public const string Format = "boxstep-solution";

    /// <summary>Raised only by a change that an older reader would misread.</summary>
    public const int Version = 1;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public void Write(string path, OutputHost host = default)
    {
        if (OutputFile.FormatExtension(path) == ".csv")
            OutputFile.WriteText(path, WriteCsv, host);
        else
            OutputFile.Write(path, WriteJson, host);
    }

    private void WriteJson(Stream stream)
    {
        using var json = JsonReport.CreateWriter(stream);
        json.WriteStartObject();
        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        json.WriteString("command", verb);
        JsonReport.WriteOutcome(json, answer);
        json.WriteStartObject("tables");
        foreach (var table in tables)
        {
            json.WriteStartArray(table.Name);
            for (var i = 0; i < table.Items.Count; i++)
                WriteItem(json, table, i);
            json.WriteEndArray();
        }
        json.WriteEndObject();
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    private static void WriteItem(Utf8JsonWriter json, SolutionTable table, int i)
    {
        json.WriteStartObject();
        json.WriteString("name", table.Items[i]);
        foreach (var (key, values) in table.Columns)
        {
            if (values is double[] numbers && double.IsFinite(numbers[i]))
                json.WriteNumber(key, numbers[i] + 0.0);
            else
                json.WriteString(key, values is string?[] texts ? texts[i] : NumberCell(((double[])values)[i]));
        }
        json.WriteEndObject();
        if (json.BytesPending > 1 << 16)
            json.Flush();
    }

    // One sheet holds all tables, so its columns are those of any of them.
    private void WriteCsv(TextWriter csv)
    {
        (string Name, double? Value)[] facts =
            [("objective", answer.Objective), ("bound", answer.Bound), ("relaxed", 1)];
        var outcome = new SolutionTable("outcome", answer.RelaxedCount > 0 ? 3 : 2, i => facts[i].Name)
            .Add("value", i => facts[i].Value ?? double.NaN)
            .Add("status", _ => Spelling.Of(answer.Status));
        SolutionTable[] all = [outcome, .. tables];
        var keys = all.SelectMany(table => table.Columns).Select(column => column.Key).Distinct().ToList();

        // Without a byte-order mark, a spreadsheet reads UTF-8 as its own code page.
        if (all.Any(table => table.Items.Any(item => !Ascii.IsValid(item))))
            csv.Write('\uFEFF');
        csv.WriteLine($"table,name,{string.Join(',', keys)}");
        foreach (var table in all)
        {
            var columns = keys.ConvertAll(key => table.Columns.FirstOrDefault(column => column.Key == key).Values);
            for (var i = 0; i < table.Items.Count; i++)
            {
                var cells = string.Join(',', columns.Select(values => Cell(values, i)));
                csv.WriteLine($"{table.Name},{TextCell(table.Items[i])},{cells}");
            }
        }
    }

    private static string? Cell(Array? values, int i) => values switch
    {
        double[] numbers => NumberCell(numbers[i]),
        string?[] texts => TextCell(texts[i] ?? ""),
        _ => null,
    };

    private static string? NumberCell(double number) => double.IsNaN(number) ? null : NumberText.Format(number);

    /// <summary>Quotes as RFC 4180 does, and puts an apostrophe before what a spreadsheet would run.</summary>
    private static string TextCell(string text)
    {
        var safe = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
        return safe.AsSpan().ContainsAny(NeedQuotes) ? $"\"{safe.Replace("\"", "\"\"")}\"" : safe;
    }
}
