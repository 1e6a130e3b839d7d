namespace Boxstep.Cli;

/// <summary>The command's verbs, in the order of the help.</summary>
internal static class VerbList
{
    public static Verb[] Create() =>
    [
        new LpVerb(),
        new MipVerb(),
        new FlowVerb(),
        new PMedianVerb(),
        new MultiflowVerb(),
        new DesignVerb(),
        new TrafficVerb(),
        new TwoStageVerb(),
    ];
}
