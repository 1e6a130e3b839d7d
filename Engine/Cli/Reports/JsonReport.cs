using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Boxstep.Cli;

/// <summary>The answer as one JSON object.</summary>
internal static class JsonReport
{
    public static string Of(Answer answer, Timings timings)
    {
        using var bytes = new MemoryStream();
        using (var json = CreateWriter(bytes))
        {
            json.WriteStartObject();
            WriteOutcome(json, answer);
            json.WriteNumber("solveSeconds", timings.SolveSeconds);
            json.WriteNumber("firstSolveSeconds", timings.FirstSolveSeconds);
            json.WriteNumber("pivots", answer.Pivots);
            json.WriteNumber("oracleCalls", answer.OracleCalls);
            json.WriteNumber("boxes", answer.Boxes);
            json.WriteNumber("searchNodes", answer.SearchNodes);
            if (answer.SolvedWhole)
                json.WriteBoolean("solvedWhole", true);
            foreach (var detail in answer.Details)
                WriteDetail(json, detail);
            if (timings.Resolves is { } resolves)
                WriteResolves(json, resolves, timings.ResolveSeconds);
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(bytes.ToArray()) + "\n";
    }

    /// <summary>A writer that leaves the user's names readable: the JSON is not meant to be pasted into HTML.</summary>
    public static Utf8JsonWriter CreateWriter(Stream stream) => new(
        stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    public static void WriteOutcome(Utf8JsonWriter json, Answer answer)
    {
        json.WriteString("status", Spelling.Of(answer.Status));
        WriteFinite(json, "objective", answer.Objective);
        WriteFinite(json, "bound", answer.Bound);
        if (answer.RelaxedCount > 0)
            json.WriteBoolean("relaxed", true);
    }

    private static void WriteFinite(Utf8JsonWriter json, string key, double? value)
    {
        if (value is { } number && double.IsFinite(number))
            json.WriteNumber(key, number + 0.0);
        else
            json.WriteNull(key);
    }

    private static void WriteDetail(Utf8JsonWriter json, Detail detail)
    {
        switch (detail.Value)
        {
            case double number:
                WriteFinite(json, detail.Key, number);
                break;
            case string text:
                json.WriteString(detail.Key, text);
                break;
            case IReadOnlyList<string> names:
                json.WriteStartArray(detail.Key);
                foreach (var name in names)
                    json.WriteStringValue(name);
                json.WriteEndArray();
                break;
        }
    }

    private static void WriteResolves(Utf8JsonWriter json, IReadOnlyList<Resolve> resolves, double seconds)
    {
        json.WriteNumber("resolveSeconds", seconds);
        json.WriteStartArray("resolves");
        foreach (var resolve in resolves)
        {
            json.WriteStartObject();
            json.WriteString("status", Spelling.Of(resolve.Status));
            WriteFinite(json, "objective", resolve.Objective);
            json.WriteNumber("pivots", resolve.Pivots);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
