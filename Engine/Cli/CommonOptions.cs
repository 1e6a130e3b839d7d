using System.CommandLine;

namespace Boxstep.Cli;

/// <summary>Which of the common options have a meaning for a verb, beyond those that every verb takes.</summary>
[Flags]
internal enum Takes
{
    Nothing = 0,

    /// <summary><c>--gap</c>, <c>--threads</c>, <c>--box</c> and <c>--plot</c>.</summary>
    Driver = 1,
    StartFrom = 2,
    Export = 4,
    Changes = 8,

    /// <summary><c>--gap</c> and <c>--threads</c> alone.</summary>
    Search = 16,
    Conflict = 32,
}

/// <summary>The options that mean the same to every verb.</summary>
internal sealed class CommonOptions
{
    public Option<bool> Json { get; } = new("--json") { Description = "Print the answer as one JSON object" };

    public Option<double?> TimeLimit { get; } =
        Options.Number("--time-limit", "S", "Stop a solve after this many seconds", "at least 0", value => value >= 0);

    public Option<double?> Gap { get; } = Options.Number(
        "--gap", "G", "The relative gap that counts as optimal [default: 1e-6]", "at least 0 and below 1",
        value => value is >= 0 and < 1);

    public Option<int?> Threads { get; } = Options.Count("--threads", "N", "Threads to use [default: all cores]");

    public Option<double?> Box { get; } = Options.Number(
        "--box", "B", "A fixed box of this size, or inf [default: adaptive]", "above 0", value => value > 0);

    public Option<string?> Changes { get; } = Options.File("--changes", "Apply a script of edits and re-solves");

    public Option<string?> Solution { get; } = Options.File("--solution", "Write the solution, as .json or .csv");

    public Option<string?> StartFrom { get; } = Options.File("--start-from", "Start from an earlier .json solution");

    public Option<string?> Export { get; } = Options.File("--export", "Write the problem as one .mps or .lp file");

    public Option<string?> Conflict { get; } =
        Options.File("--conflict", "If infeasible, write the limits in conflict as an .mps or .lp file");

    public Option<string?> Plot { get; } = Options.File("--plot", "Draw value and bound against oracle calls, as .svg");

    public Option<int?> Repeat { get; } =
        Options.Count("--repeat", "N", "Solve N times from scratch, and report the least time");

    public IEnumerable<Option> For(Takes takes) =>
    [
        Json, TimeLimit,
        .. takes.HasFlag(Takes.Driver) ? [Gap, Threads, Box, Plot] : Array.Empty<Option>(),
        .. takes.HasFlag(Takes.Search) ? [Gap, Threads] : Array.Empty<Option>(),
        .. takes.HasFlag(Takes.Changes) ? [Changes] : Array.Empty<Option>(),
        Solution,
        .. takes.HasFlag(Takes.StartFrom) ? [StartFrom] : Array.Empty<Option>(),
        .. takes.HasFlag(Takes.Export) ? [Export] : Array.Empty<Option>(),
        .. takes.HasFlag(Takes.Conflict) ? [Conflict] : Array.Empty<Option>(),
        Repeat,
    ];
}
