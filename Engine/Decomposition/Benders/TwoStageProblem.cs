using System.Globalization;
using System.Numerics;

namespace Boxstep;

/// <summary>
/// A linear program in which some variables are decided now, and the others once a scenario has come about. Its
/// objective is the cost of the first stage plus the expected cost of the second. It is immutable.
/// </summary>
/// <remarks>
/// A constraint is of the first stage if it holds only first-stage variables and no scenario changes it.
/// </remarks>
public sealed class TwoStageProblem
{
    /// <summary>Copies a program and its scenarios, so later edits of them do not reach the problem.</summary>
    /// <param name="program">Both stages, with the numbers that hold where a scenario says nothing else.</param>
    /// <param name="firstStage">The variables that are decided now.</param>
    /// <param name="distributions">
    /// Each is a set of scenarios of which exactly one comes about. Several sets are independent of each other: the
    /// problem has every combination, numbered from 0 with the last set changing fastest.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A handle is not of the program; a first-stage variable is repeated, or has a random cost or bound; a set has
    /// no scenario with a positive probability; or two sets change the same number.
    /// </exception>
    public TwoStageProblem(
        LinearProgram program, IEnumerable<Variable> firstStage, IEnumerable<IEnumerable<Scenario>> distributions)
    {
        ArgumentNullException.ThrowIfNull(program);
        ArgumentNullException.ThrowIfNull(firstStage);
        ArgumentNullException.ThrowIfNull(distributions);
        Variable[] first = [.. firstStage];
        Array.ForEach(first, variable => program.SlotOf(variable, nameof(firstStage)));
        if (first.Distinct().Count() < first.Length)
            throw new ArgumentException("A variable is listed twice.", nameof(firstStage));

        Scenario[][] sets = [.. distributions.Select(set => set?.ToArray() ?? [])];
        var layout = new StageLayout(program, first, RandomNumbers(program, [.. first], sets));
        var core = layout.NumbersOf(program);
        Source = program;
        Space = new ScenarioSpace(layout, core, Array.ConvertAll(sets, set => Array.ConvertAll(set, scenario =>
            Realization.Of(
                scenario.Probability, scenario.Changes.Select(c => (layout.PlaceOf(c.Number), c.Value)), core))));
    }

    /// <summary>The same, with the independent sets of scenarios as arguments.</summary>
    public TwoStageProblem(
        LinearProgram program, IEnumerable<Variable> firstStage, params IEnumerable<Scenario>[] distributions)
        : this(program, firstStage, (IEnumerable<IEnumerable<Scenario>>)distributions)
    {
    }

    private TwoStageProblem(LinearProgram program, ScenarioSpace space) => (Source, Space) = (program, space);

    /// <summary>The most scenarios that are solved or written out. A problem with more has to be sampled.</summary>
    public static int ScenarioLimit => 1_000_000;

    /// <summary>The program that was copied, for its handles and names. Edits of it have no effect.</summary>
    public LinearProgram Source { get; }

    /// <summary>The variables that are decided now.</summary>
    public IReadOnlyList<Variable> FirstStage =>
        field ??= Array.AsReadOnly(Space.Layout.Variables[..Space.Layout.FirstColumns]);

    /// <summary>The number of scenarios: the product of the sizes of the independent sets.</summary>
    public BigInteger ScenarioCount => Space.Count;

    internal ScenarioSpace Space { get; }

    /// <summary>Why the problem is too large as it is; null if it is not.</summary>
    internal string? Excess => ScenarioCount <= ScenarioLimit ? null
        : $"there are {Spelled(ScenarioCount)} scenarios, and the limit is {Spelled(ScenarioLimit)}";

    /// <summary>
    /// The problem over scenarios drawn independently from this one's, each with the probability 1 / count. The same
    /// seed gives the same sample.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The count is not from 1 to <see cref="ScenarioLimit"/>.
    /// </exception>
    public TwoStageProblem Sample(int count, int seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, ScenarioLimit);
        return new TwoStageProblem(Source, ScenarioSampling.Independent(Space, count, seed));
    }

    /// <summary>
    /// The same problem as one linear program: the first stage, and then a copy of the second for each scenario,
    /// whose names end in <c>_1</c>, <c>_2</c> and so on.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// There are more than <see cref="ScenarioLimit"/> scenarios.
    /// </exception>
    public LinearProgram ToLinearProgram() => Excess is { } excess
        ? throw new InvalidOperationException($"The problem has to be sampled: {excess}.")
        : new ExtensiveForm(Space, hasNames: true).Program;

    private static string Spelled(BigInteger count) =>
        count.ToString(count < long.MaxValue ? "N0" : "0.0e0", CultureInfo.InvariantCulture);

    private static Dictionary<NumberHandle, Scenario[]>.KeyCollection RandomNumbers(
        LinearProgram program, HashSet<Variable> firstStage, Scenario[][] distributions)
    {
        var owners = new Dictionary<NumberHandle, Scenario[]>();
        foreach (var set in distributions)
        {
            if (Array.Exists(set, scenario => scenario is null))
                throw new ArgumentException("A scenario is null.", nameof(distributions));
            if (!Array.Exists(set, scenario => scenario.Probability > 0))
                throw new ArgumentException("A set has no scenario that can happen.", nameof(distributions));
            foreach (var (number, _) in set.SelectMany(scenario => scenario.Changes))
            {
                if (!owners.TryAdd(number, set))
                {
                    if (owners[number] != set)
                        throw new ArgumentException($"Two independent sets change {number}.", nameof(distributions));
                    continue;
                }
                if (number.HasRow)
                    program.SlotOf(number.Row, nameof(distributions));
                if (number.HasColumn)
                    program.SlotOf(number.Column, nameof(distributions));
                if (!number.HasRow && firstStage.Contains(number.Column))
                    throw new ArgumentException($"In the first stage, {number} is not random.", nameof(distributions));
            }
        }
        return owners.Keys;
    }
}
