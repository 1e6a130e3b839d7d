using System.CommandLine;

namespace Boxstep.Cli;

/// <summary>The command from its arguments to its exit status.</summary>
internal static class Shell
{
    private const int Proved = 0;
    private const int Stopped = 1;
    private const int BadInput = 2;

    public static int Run(string[] arguments, Terminal terminal, CancellationToken token)
    {
        var verbs = VerbList.Create();
        var root = new RootCommand("Solves linear and structured optimisation problems, and proves its answers.");
        foreach (var verb in verbs)
        {
            verb.Command.SetAction(parsed => Execute(new Invocation(verb, parsed, terminal, token), terminal));
            root.Subcommands.Add(verb.Command);
        }
        HelpWithExamples.Install(root, verbs);

        // A file's name may start with '@', so that character does not introduce a file of arguments.
        var parsed = root.Parse(
            arguments is [] ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
            return RefuseUsage(parsed, terminal);

        var status = parsed.Invoke(new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
        });
        return arguments is [] ? BadInput : status;
    }

    private static int Execute(Invocation run, Terminal terminal)
    {
        try
        {
            return run.Execute() ? Proved : Stopped;
        }
        catch (Exception fault) when (Explain(fault) is { } message)
        {
            Complain(message, terminal);
            return BadInput;
        }
    }

    private static void Complain(string message, Terminal terminal)
    {
        try
        {
            terminal.Error.WriteLine($"error: {message}");
        }
        catch (IOException)
        {
            // Standard error is a file on the same full disk, or under the same limit. The exit status still tells.
        }
    }

    /// <summary>The message for a fault of the input; null for a fault of ours, which keeps its stack trace.</summary>
    private static string? Explain(Exception fault) => fault switch
    {
        InputFormatException or UsageException or IOException or UnauthorizedAccessException => fault.Message,
        OutOfMemoryException => "the problem needs more memory than this process may use",
        _ => null,
    };

    private static int RefuseUsage(ParseResult parsed, Terminal terminal)
    {
        foreach (var fault in Faults(parsed))
            terminal.Error.WriteLine($"error: {fault}");
        var verb = parsed.CommandResult.Command is RootCommand ? "" : $"{parsed.CommandResult.Command.Name} ";
        terminal.Error.WriteLine($"See 'boxstep {verb}--help'.");
        return BadInput;
    }

    /// <summary>The parser's messages, but for the two commonest slips, which it words poorly.</summary>
    private static IEnumerable<string> Faults(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command is RootCommand && parsed.UnmatchedTokens is [[not '-', ..] word, ..])
        {
            var verbs = string.Join(", ", command.Subcommands.Select(verb => verb.Name));
            return [$"there is no verb {TextScanner.Quote(word)}; the verbs are {verbs}"];
        }
        if (command.Arguments.FirstOrDefault(file => parsed.GetResult(file)?.Tokens is null or []) is { } missing)
        {
            var files = string.Join(' ', command.Arguments.Select(file => file.Name));
            return [$"{command.Name} takes {files}, and {missing.Name} is missing"];
        }
        return parsed.Errors.Select(error => error.Message);
    }
}
