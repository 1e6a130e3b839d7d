using System.Text.Json;
using Boxstep.Cli;

namespace Boxstep.Tests;

/// <summary>What the command did, when run inside the test's process.</summary>
internal sealed record CommandRun(int ExitStatus, string Output, string Error)
{
    /// <summary>The report of a run with <c>--json</c>.</summary>
    public JsonElement Json =>
        Output.Length > 0 ? JsonElement.Parse(Output) : throw new InvalidOperationException(Error);

    public string Status => Json.GetProperty("status").GetString();

    public static CommandRun Of(params string[] arguments) => Of(arguments, interactive: false, CancellationToken.None);

    public static CommandRun Of(string[] arguments, bool interactive, CancellationToken token)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        var status = Shell.Run(arguments, new Terminal(output, error, interactive), token);
        return new(status, output.ToString(), error.ToString());
    }

    public double Number(string key) => Json.GetProperty(key).GetDouble();

    /// <summary>Asserts exit status 2, an empty standard output, and an error that contains the given words.</summary>
    public void AssertRefused(string message)
    {
        Assert.Contains(message, Error);
        Assert.Equal((2, ""), (ExitStatus, Output));
    }
}
