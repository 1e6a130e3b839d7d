using System.CommandLine;

namespace Boxstep.Cli;

/// <summary>One subcommand. It declares its arguments, and then reads, solves and describes.</summary>
internal abstract class Verb
{
    private readonly List<Option<string?>> inputOptions = [];

    /// <summary>Each example is a command line without the leading <c>boxstep</c>.</summary>
    protected Verb(string name, string description, Takes takes, params string[] examples)
    {
        Command = new Command(name, description);
        Examples = examples;
        foreach (var option in Common.For(takes))
            Command.Options.Add(option);
    }

    public Command Command { get; }

    public CommonOptions Common { get; } = new();

    public IReadOnlyList<string> Examples { get; }

    /// <summary>The options that name a part of the problem, which no output may replace.</summary>
    public IEnumerable<Option<string?>> InputOptions => [.. inputOptions, Common.Changes];

    private int OwnOptions { get; set; }

    /// <summary>
    /// Reads the input, and returns what one of the <c>Solve</c> methods of <paramref name="run"/> gives.
    /// </summary>
    public abstract Answer Run(Invocation run);

    protected Argument<string> AddFile(string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        argument.Validators.Add(result =>
        {
            // The parser takes any word that it does not know for a file, a misspelt option too.
            if (result.Tokens is [{ Value: ['-', '-', ..] or ['-', _] } word])
                result.AddError($"{Command.Name} has no option {TextScanner.Quote(word.Value)}.");
        });
        Command.Arguments.Add(argument);
        return argument;
    }

    /// <summary>Adds an option that names a file to read.</summary>
    protected Option<string?> AddInput(string name, string description)
    {
        inputOptions.Add(Add(Options.File(name, description)));
        return inputOptions[^1];
    }

    /// <summary>Adds an option of the verb's own, which the help lists before the common ones.</summary>
    protected Option<T> Add<T>(Option<T> option)
    {
        Command.Options.Insert(OwnOptions++, option);
        return option;
    }
}
