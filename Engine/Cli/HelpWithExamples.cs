using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Boxstep.Cli;

/// <summary>The usual help, followed by a verb's examples, or by the first example of every verb.</summary>
internal sealed class HelpWithExamples(HelpAction usual, IReadOnlyList<Verb> verbs) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void Install(RootCommand root, IReadOnlyList<Verb> verbs)
    {
        foreach (var option in root.Options)
        {
            if (option.Action is HelpAction usual)
                option.Action = new HelpWithExamples(usual, verbs);
        }
    }

    public override int Invoke(ParseResult parseResult)
    {
        var status = usual.Invoke(parseResult);
        var chosen = verbs.FirstOrDefault(verb => verb.Command == parseResult.CommandResult.Command);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var example in chosen?.Examples ?? verbs.Select(verb => verb.Examples[0]))
            output.WriteLine($"  boxstep {example}");
        output.WriteLine();
        output.WriteLine("Exit status: 0 for a proved outcome, 1 for a stop without one, 2 for bad input or usage.");
        return status;
    }
}
