using System.CommandLine;

namespace Boxstep.Cli;

/// <summary>One run of a verb: its arguments, its solve, and what it prints and writes.</summary>
internal sealed class Invocation(Verb verb, ParseResult parsed, Terminal terminal, CancellationToken token)
{
    /// <summary>A shorter run shows no progress.</summary>
    private static readonly TimeSpan DisplayDelay = TimeSpan.FromSeconds(1);

    private readonly CommonOptions common = verb.Common;
    private readonly Timings timings = new(parsed.GetValue(verb.Common.Repeat) ?? 1, token);
    private readonly ProgressLog log = new();
    private SolutionFile? solution;
    private LiveDisplay? display;
    private Action? export;

    /// <summary>Canceled by Ctrl+C or SIGTERM.</summary>
    public CancellationToken Token => token;

    public TimeSpan? TimeLimit =>
        Get(common.TimeLimit) is { } seconds && seconds < int.MaxValue ? TimeSpan.FromSeconds(seconds) : null;

    public double Gap => Get(common.Gap) ?? 1e-6;

    public int Threads => Get(common.Threads) ?? Environment.ProcessorCount;

    /// <summary>The size of a fixed box, which may be infinite; null for the adaptive box.</summary>
    public double? Box => Get(common.Box);

    /// <summary>The driver's defaults, with the four options above.</summary>
    public BoxstepOptions DriverOptions =>
        new() { TimeLimit = TimeLimit, Gap = Gap, Threads = Threads, FixedBox = Box };

    /// <summary>Where a solve on the driver reports; null when nobody watches. Read it inside the timed call.</summary>
    public IProgress<ModelProgress>? Progress =>
        timings.IsBeforeAnswer && (display is not null || Get(common.Plot) is not null) ? log : null;

    /// <summary>Where a solve by pivots reports; null when nobody watches.</summary>
    public IProgress<PivotProgress>? PivotProgress => display is null ? null : log;

    /// <summary>The file of <c>--changes</c>, for <see cref="ChangeScript"/> to read; null if none.</summary>
    public TextSource? Changes => Source(common.Changes);

    /// <summary>Whether <c>--conflict</c> is given.</summary>
    public bool WantsConflict => Get(common.Conflict) is not null;

    /// <summary>How many integer variables are solved as continuous. A verb sets it before the solve.</summary>
    public int RelaxedCount { get; set; }

    private IEnumerable<string> Inputs =>
        verb.Command.Arguments.OfType<Argument<string>>().Select(parsed.GetRequiredValue);

    private OutputHost Host => new(FileAccessRights.Copy, terminal.Ending);

    /// <summary>Runs the verb, and tells whether every outcome, a script's too, is proved.</summary>
    public bool Execute()
    {
        CheckPaths();
        Answer answer;
        using (display = terminal.IsInteractive ? new LiveDisplay(terminal.Error, DisplayDelay, Look) : null)
            answer = verb.Run(this);
        Publish(answer);
        return Answer.IsProved(answer.Status) && (timings.Resolves ?? []).All(again => Answer.IsProved(again.Status));
    }

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    /// <summary>An input file, whose warnings go to standard error.</summary>
    public TextSource Source(Argument<string> file) => Source(parsed.GetRequiredValue(file));

    /// <summary>The input file that an option names; null if the option is absent.</summary>
    public TextSource? Source(Option<string?> file) => Get(file) is { } path ? Source(path) : null;

    /// <summary>
    /// Refuses <c>--box</c> and <c>--plot</c> in a case, such as "without --dec", that runs no boxes.
    /// </summary>
    public void RefuseDriverOptions(string inThisCase)
    {
        if (Box is not null || Get(common.Plot) is not null)
            throw new UsageException($"--box and --plot have no meaning {inThisCase}");
    }

    /// <summary>Reads the solution of <c>--start-from</c>; null if there is none.</summary>
    public SavedSolution? ReadStart() =>
        Source(common.StartFrom) is { } source ? SavedSolution.Read(source, verb.Command.Name) : null;

    /// <summary>
    /// Has the problem written as one linear program if <c>--export</c> asks for it; only then is it built. That
    /// happens just before the solve, so a run that is refused for one of its inputs writes nothing.
    /// </summary>
    public void Export(Func<LinearProgram> build)
    {
        if (Get(common.Export) is { } path)
            export = () => WriteProgram(path, build());
    }

    /// <summary>
    /// Times <paramref name="solve"/>, which starts from scratch each time that it is called, and describes its first
    /// result.
    /// </summary>
    public Answer Solve<TResult>(Func<TResult> solve, Func<TResult, Answer> describe) =>
        Solve(() => new Unchanging<TResult>(solve, describe), script: null);

    /// <summary>
    /// Times a solve and then the script, if any. Each repeat calls <paramref name="create"/>, untimed.
    /// </summary>
    public Answer Solve(Func<IJob> create, ChangeScript? script)
    {
        export?.Invoke();
        return timings.Measure(create, script, Describe);
    }

    /// <summary>Refuses before the solve what would otherwise fail, or destroy an input, after it.</summary>
    private void CheckPaths()
    {
        var paths = new OutputPaths([.. Inputs, .. verb.InputOptions.Select(Get).OfType<string>()]);
        paths.Add(Get(common.Solution), common.Solution.Name, ".json", ".csv");

        // A solution may take the place of the one that it starts from.
        paths.Protect(Get(common.StartFrom));
        paths.Add(Get(common.Export), common.Export.Name, ".mps", ".lp");
        paths.Add(Get(common.Conflict), common.Conflict.Name, ".mps", ".lp");
        paths.Add(Get(common.Plot), common.Plot.Name, ".svg");
    }

    private void WriteProgram(string path, LinearProgram whole)
    {
        OutputPaths.Use(path, common.Export.Name, () => ProgramFile.Write(whole, path, Host));
        if (whole.Sense == Sense.Maximize && !ProgramFile.IsLp(path))
        {
            Warn($"{path}: MPS has no way to maximise that all solvers read: HiGHS and SCIP follow its OBJSENSE, " +
                "but CLP minimises and GLPK refuses the file; all four read an export to .lp");
        }
    }

    /// <summary>Prints the report, and writes the files that were asked for.</summary>
    private void Publish(Answer answer)
    {
        terminal.Output.Write(Get(common.Json) ? JsonReport.Of(answer, timings) : Summary.Of(answer, timings));
        if (Get(common.Solution) is { } path)
            OutputPaths.Use(path, common.Solution.Name, () => solution?.Write(path, Host));
        if (Get(common.Conflict) is { } file)
            WriteConflict(file, answer);
        if (Get(common.Plot) is { } plot)
        {
            OutputPaths.Use(
                plot, common.Plot.Name, () => ConvergencePlot.Write(plot, Inputs.First(), answer, log.History, Host));
        }
    }

    private void WriteConflict(string path, Answer answer)
    {
        if (answer.Conflict is { } conflict)
            OutputPaths.Use(path, common.Conflict.Name, () => ProgramFile.Write(conflict, path, Host));
        else
            terminal.Error.WriteLine($"warning: {path} is not written, since no conflict was found");
    }

    private Answer Describe(IJob job)
    {
        var answer = job.Describe() with { RelaxedCount = RelaxedCount };
        if (Get(common.Solution) is not null)
            solution = new SolutionFile(verb.Command.Name, answer, [.. answer.Tables()]);
        return answer;
    }

    private ProgressLine Look() =>
        token.IsCancellationRequested ? new("stopping; Ctrl+C again quits")
        : timings.Look() is not { } line ? new("reading")
        : line with { State = timings.IsBeforeAnswer ? log.Latest : null, Pivots = log.Pivots };

    private void Warn(string text)
    {
        if (display is null)
            terminal.Error.WriteLine($"warning: {text}");
        else
            display.WriteLine($"warning: {text}");
    }

    private TextSource Source(string path) =>
        Directory.Exists(SystemPath.ToOpen(path)) ? throw new UsageException($"{path}: this is a folder")
        : File.Exists(SystemPath.ToOpen(path)) ? new TextSource(path) { OnWarning = Warn }
        : throw new UsageException($"{path}: no such file");

    private sealed class Unchanging<TResult>(Func<TResult> solve, Func<TResult, Answer> describe) : IJob
    {
        private TResult? result;

        public void Solve() => result = solve();

        public Answer Describe() => describe(result!);

        public void Apply(Change change) => throw new NotSupportedException();

        public Resolve SolveAgain() => throw new NotSupportedException();
    }
}
