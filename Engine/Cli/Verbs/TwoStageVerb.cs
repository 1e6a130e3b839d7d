using System.CommandLine;

namespace Boxstep.Cli;

/// <summary><c>boxstep two-stage</c>: a two-stage stochastic linear program from SMPS files.</summary>
internal sealed class TwoStageVerb : Verb
{
    private const string FirstStageTable = "firstStageVariables";

    private readonly Argument<string> core;
    private readonly Argument<string> time;
    private readonly Argument<string> stoch;
    private readonly Option<int?> sample;
    private readonly Option<int?> seed;

    public TwoStageVerb()
        : base(
            "two-stage", "Plan under uncertainty: a two-stage stochastic linear program",
            Takes.Driver | Takes.StartFrom | Takes.Export,
            "two-stage bakery.cor bakery.tim bakery.sto --solution plan.csv",
            "two-stage bakery.cor bakery.tim bakery.sto --sample 100 --seed 7")
    {
        core = AddFile("COR", "The SMPS core file: the program, in MPS");
        time = AddFile("TIM", "The time file: where the second stage starts");
        stoch = AddFile("STO", "The stoch file: the distributions");
        sample = Add(Options.Count("--sample", "N", "Solve over N scenarios drawn at random"));
        seed = Add(Options.Count("--seed", "N", "Picks the sample [default: 1]", least: 0));
    }

    public override Answer Run(Invocation run)
    {
        var problem = Read(run);
        run.Export(problem.ToLinearProgram);
        var first = problem.FirstStage;
        var start = run.ReadStart()?.Numbers(FirstStageTable, "value", first.Count, j => $"{first[j]}");
        return run.Solve(
            () => new TwoStageSolver(problem, run.DriverOptions).Solve(start, run.Progress, run.Token),
            result => Describe(problem, result));
    }

    private TwoStageProblem Read(Invocation run)
    {
        if (run.Get(sample) is null && run.Get(seed) is not null)
            throw new UsageException("--seed has no meaning without --sample");
        if (run.Get(sample) > TwoStageProblem.ScenarioLimit)
            throw new UsageException($"--sample must be at most {TwoStageProblem.ScenarioLimit}");

        var problem = SmpsFile.Read(run.Source(core), run.Source(time), run.Source(stoch), out var relaxedCount);
        run.RelaxedCount = relaxedCount;
        if (run.Get(sample) is { } count)
            return problem.Sample(count, run.Get(seed) ?? 1);
        return problem.Excess is { } excess
            ? throw new UsageException($"{run.Source(stoch).Name}: {excess}; solve a sample with --sample N")
            : problem;
    }

    private static Answer Describe(TwoStageProblem problem, TwoStageResult result)
    {
        var layout = problem.Space.Layout;
        return Answer.Of(result) with
        {
            Problem = $"{Summary.Count((long)problem.ScenarioCount, "scenario")}; "
                + $"stages of {layout.FirstRows} x {layout.FirstColumns} "
                + $"and {layout.Rows - layout.FirstRows} x {layout.Columns - layout.FirstColumns}",
            Gist = result.HasSolution ? new Detail("firstStage", Decision(problem, result)) : null,
            Tables = () => result.HasSolution ? Tables(problem, result) : [],
        };
    }

    private static IReadOnlyList<string> Decision(TwoStageProblem problem, TwoStageResult result) =>
    [
        .. problem.FirstStage.Where(x => result.Value(x) != 0)
            .Select(x => $"{x} = {Summary.Number(result.Value(x), digits: 7)}").DefaultIfEmpty("all zero"),
    ];

    private static IEnumerable<SolutionTable> Tables(TwoStageProblem problem, TwoStageResult result)
    {
        var layout = problem.Space.Layout;
        var first = new SolutionTable(FirstStageTable, layout.FirstColumns, j => layout.ColumnNames[j])
            .Add("value", j => result.FirstStage[j]);
        yield return result.Status == SolveStatus.Unbounded
            ? first.Add("ray", j => result.UnboundedRay(layout.Variables[j]))
            : first;
        if (result.Status == SolveStatus.Optimal)
        {
            yield return new SolutionTable("firstStageConstraints", layout.FirstRows, i => layout.RowNames[i])
                .Add("dual", i => result.Dual(layout.Constraints[i]));
        }

        var scenarios = new List<(double Probability, double Objective)>();
        var recourse = new List<(int Scenario, int Column, double Value)>();
        foreach (var solution in result.SolveScenarios())
        {
            var isSolved = solution.Status == SolveStatus.Optimal;
            scenarios.Add((solution.Probability, isSolved ? solution.Objective : double.NaN));
            for (var j = layout.FirstColumns; isSolved && j < layout.Columns; j++)
            {
                if (solution.Value(layout.Variables[j]) is not 0 and var value)
                    recourse.Add((scenarios.Count, j, value));
            }
        }
        yield return new SolutionTable("scenarios", scenarios.Count)
            .Add("probability", s => scenarios[s].Probability).Add("objective", s => scenarios[s].Objective);
        yield return new SolutionTable(
                "secondStageVariables", recourse.Count, k => layout.ColumnNames[recourse[k].Column])
            .Add("scenario", k => recourse[k].Scenario).Add("value", k => recourse[k].Value);
    }
}
