namespace Boxstep.Cli;

/// <summary>What a verb has to say about a solve.</summary>
internal sealed record Answer(SolveStatus Status)
{
    /// <summary>The problem in a few words, as in "27 rows, 32 columns".</summary>
    public string? Problem { get; init; }

    /// <summary>The cost of a feasible solution, if there is one.</summary>
    public double? Objective { get; init; }

    /// <summary>The proved bound from the other side, if there is one.</summary>
    public double? Bound { get; init; }

    /// <summary>How many integer variables of the input were solved as continuous.</summary>
    public int RelaxedCount { get; init; }

    /// <inheritdoc cref="ModelStatistics.SolvedWhole"/>
    public bool SolvedWhole { get; init; }

    public long Pivots { get; init; }

    public long OracleCalls { get; init; }

    public long Boxes { get; init; }

    public long SearchNodes { get; init; }

    /// <summary>What else the summary and the JSON report should hold.</summary>
    public IReadOnlyList<Detail> Details { get; init; } = [];

    /// <summary>The gist of the solution, worded for a person. Only the summary shows it.</summary>
    public Detail? Gist { get; init; }

    /// <summary>The whole solution. It is asked for only with <c>--solution</c>, straight after the solve.</summary>
    public Func<IEnumerable<SolutionTable>> Tables { get; init; } = () => [];

    /// <summary>The program that <c>--conflict</c> writes, if the answer is infeasible.</summary>
    public LinearProgram? Conflict { get; init; }

    /// <summary>An answer with a model's outcome and the counts of its work.</summary>
    public static Answer Of(ModelResult result) => new(result.Status)
    {
        Objective = result.HasSolution && result.Status != SolveStatus.Unbounded ? result.Objective : null,
        Bound = double.IsFinite(result.Bound) ? result.Bound : null,
        Pivots = result.Statistics.Pivots + result.Statistics.SubproblemPivots,
        OracleCalls = result.Statistics.OracleCalls,
        Boxes = result.Statistics.Boxes,
        SearchNodes = result.Statistics.Nodes,
        SolvedWhole = result.Statistics.SolvedWhole,
    };

    public static bool IsProved(SolveStatus status) =>
        status is SolveStatus.Optimal or SolveStatus.Infeasible or SolveStatus.Unbounded;
}

/// <summary>One more fact of an answer, under a camel-case JSON key: a number, a text or a list of names.</summary>
internal sealed record Detail
{
    public Detail(string key, double number) => (Key, Value) = (key, number);

    public Detail(string key, string text) => (Key, Value) = (key, text);

    public Detail(string key, IReadOnlyList<string> names) => (Key, Value) = (key, names);

    public string Key { get; }

    public object Value { get; }
}
