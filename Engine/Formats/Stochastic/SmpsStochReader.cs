using System.Globalization;

namespace Boxstep;

/// <summary>
/// Reads the distributions. Each entry of INDEP, each block of BLOCKS, and all SCENARIOS together are one
/// distribution, independent of the others.
/// </summary>
internal sealed class SmpsStochReader
{
    /// <summary>A sum of probabilities that is further from 1 gets a warning.</summary>
    private const double SumTolerance = 1e-6;

    private static readonly string[] OtherSections =
        ["NODES", "DISTRIB", "CHANCE", "ICC", "SIMPLE", "ROBUST", "PLINQUAD"];

    private readonly TextScanner text;
    private readonly SmpsLines lines;
    private readonly MpsFields fields;
    private readonly SmpsEntries entries;
    private readonly SmpsTimeReader stages;
    private readonly List<Source> sources = [];
    private readonly Dictionary<string, Source> sourcesByName = [];
    private readonly Dictionary<NumberHandle, (Source Source, Scenario Alternative, double Value)> lastSet = [];
    private readonly Dictionary<string, Scenario> scenarios = [];
    private Action? readLine;
    private Source? open;
    private bool hasReportedPeriod;

    public SmpsStochReader(TextScanner text, SmpsCore core, SmpsTimeReader stages)
    {
        (this.text, this.stages, lines) = (text, stages, new SmpsLines(text, core));
        fields = lines.Fields;
        entries = new SmpsEntries(text, lines, core, stages);
        while (lines.Next())
        {
            if (!TryEnterSection())
                (readLine ?? throw lines.Malformed("the STOCH, INDEP, BLOCKS or SCENARIOS line of a stoch file"))();
        }

        foreach (var (name, line, alternatives) in sources)
        {
            var sum = alternatives.Sum(scenario => scenario.Probability);
            if (sum == 0)
                throw text.Error($"the probabilities of {name} are all 0", line);
            if (Math.Abs(sum - 1) > SumTolerance)
            {
                var total = sum.ToString("G8", CultureInfo.InvariantCulture);
                text.Warn($"the probabilities of {name} add up to {total}, and are used as written", line);
            }
        }
    }

    public IEnumerable<IEnumerable<Scenario>> Distributions => sources.Select(source => source.Alternatives);

    private bool TryEnterSection()
    {
        if (readLine is null && (lines.Opens("STOCH") || lines.Opens("NAME")))
            return true;
        if (!char.IsWhiteSpace(text.Line[0]) && Array.Exists(OtherSections, lines.Opens))
        {
            throw text.Error(
                $"the section {TextScanner.Quote(fields[0])} is not supported; INDEP, BLOCKS and SCENARIOS are");
        }
        Action? reader = lines.Opens("INDEP") ? ReadIndependent
            : lines.Opens("BLOCKS") ? ReadBlocks
            : lines.Opens("SCENARIOS") ? ReadScenarios
            : null;
        if (reader is null)
            return false;

        (readLine, open, entries.Combine) = (reader, null, (_, value) => value);
        for (var k = 1; k < fields.Count; k++)
        {
            if (lines.Is(k, "ADD"))
                entries.Combine = (core, value) => core + value;
            else if (lines.Is(k, "MULTIPLY"))
                entries.Combine = (core, value) => core * value;
            else if (k > 1 && !lines.Is(k, "REPLACE"))
                throw text.Error($"{TextScanner.Quote(fields[k])} is none of REPLACE, ADD and MULTIPLY");
            else if (!lines.Is(k, "DISCRETE") && !lines.Is(k, "REPLACE"))
            {
                throw text.Error(
                    $"the distribution {TextScanner.Quote(fields[k])} is not supported: only DISCRETE ones are");
            }
        }
        return true;
    }

    private void ReadIndependent()
    {
        // The period, between the value and the probability, is often left out.
        var valueField = entries.IsBound() ? 3 : 2;
        if (fields.Count - valueField is not (2 or 3))
            throw lines.Malformed("a column, a row, a value, a period and a probability");
        var changes = entries.Read(valueField + 1);
        if (fields.Count - valueField == 3)
            CheckPeriod(valueField + 1);
        var name = entries.EntryName;
        var scenario = new Scenario(Probability(fields.Count - 1));
        Apply(changes, Open(name, scenario));
    }

    private void ReadBlocks()
    {
        if (!entries.StartsAlternative("BL"))
        {
            Apply(entries.Read(fields.Count), open ?? throw lines.Malformed("a BL line"));
            return;
        }
        if (fields.Count is not (3 or 4))
            throw lines.Malformed("BL, a block's name, a period and a probability");
        if (fields.Count == 4)
            CheckPeriod(2);

        // A later realisation lists only where it differs from the first.
        var (name, probability) = ($"the block '{text.ToName(fields[1])}'", Probability(fields.Count - 1));
        var first = sourcesByName.GetValueOrDefault(name)?.Alternatives[0];
        Open(name, first is null ? new Scenario(probability) : new Scenario(probability, first));
    }

    private void ReadScenarios()
    {
        if (!entries.StartsAlternative("SC"))
        {
            Apply(entries.Read(fields.Count), open ?? throw lines.Malformed("an SC line"));
            return;
        }
        if (fields.Count is not (4 or 5 or 6))
            throw lines.Malformed("SC, a scenario's name, its parent, a probability and a period");
        if (fields.Count > 4)
            CheckPeriod(4);

        // SCIP takes a lower bound on the scenario's cost here. It is a hint for the solver, and no constraint.
        if (fields.Count == 6)
            text.ToNumberOrInfinity(fields[5], "the bound on the scenario's cost");

        var scenario = scenarios.TryGetValue(text.ToName(fields[2]), out var parent) ? new(Probability(3), parent)
            : TextScanner.Is(fields[2].Trim('\''), "ROOT") ? new Scenario(Probability(3))
            : throw text.Error($"the parent {TextScanner.Quote(fields[2])} is neither ROOT nor an earlier scenario");
        if (!scenarios.TryAdd(text.ToName(fields[1]), scenario))
            throw text.Error($"there are two scenarios named {TextScanner.Quote(fields[1])}");
        Open("the scenarios", scenario);
    }

    private Source Open(string name, Scenario alternative)
    {
        if (!sourcesByName.TryGetValue(name, out open))
            sources.Add(sourcesByName[name] = open = new Source(name, text.LineNumber, []));
        open.Alternatives.Add(alternative);
        return open;
    }

    private void Apply(List<Scenario.Change> changes, Source source)
    {
        foreach (var (number, value) in changes)
        {
            var alternative = source.Alternatives[^1];
            if (lastSet.TryGetValue(number, out var last) && last.Source.Line != source.Line)
            {
                throw text.Error(
                    $"{number} is random already, in the distribution that starts on line {last.Source.Line}");
            }
            if (last.Alternative == alternative && last.Value != value)
                text.Warn($"{number} has another value in this realisation already, which is replaced");
            lastSet[number] = (source, alternative, value);
            alternative.With(number, value);
        }
    }

    /// <summary>The time file decides the stages, but an unknown period can mean that the files do not match.</summary>
    private void CheckPeriod(int field)
    {
        if (hasReportedPeriod || stages.IsPeriod(fields[field]))
            return;
        hasReportedPeriod = true;
        text.Warn($"the time file has no period {TextScanner.Quote(fields[field])}; it is read as the second");
    }

    private double Probability(int field) =>
        text.ToNumber(fields[field], "the probability") is >= 0 and <= 1 and var value
            ? value
            : throw text.Error($"the probability {TextScanner.Quote(fields[field])} is not from 0 to 1");

    /// <summary>One distribution, with what messages call it and the line on which it starts.</summary>
    private sealed record Source(string Name, int Line, List<Scenario> Alternatives);
}
