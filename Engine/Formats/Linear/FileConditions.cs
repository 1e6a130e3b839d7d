namespace Boxstep;

/// <summary>
/// Gathers the semi-continuous variables, the special ordered sets and the indicators of an MPS or LP file. They are
/// applied at its end, when the bounds and the integer variables are known.
/// </summary>
/// <param name="text">The file.</param>
/// <param name="areAllowed">False if the file is read for a solver that would leave them out.</param>
internal sealed class FileConditions(TextScanner text, bool areAllowed)
{
    private readonly Dictionary<Variable, int> semiContinuousAt = [];
    private readonly Dictionary<Constraint, (Variable Binary, bool Value, int Line)> indicators = [];
    private readonly List<(int Type, Dictionary<Variable, double> Weights)> sets = [];
    private HashSet<double> weightsInSet = [];

    /// <summary>1 or 2 for the words <c>S1</c> and <c>S2</c>; otherwise 0.</summary>
    public static int SetType(ReadOnlySpan<char> word) => word is ['S' or 's', '1' or '2'] ? word[1] - '0' : 0;

    /// <summary>
    /// A file gives a semi-continuous variable the bounds that it has when it is not zero. Returns the bounds to write
    /// for any variable, and whether it may be zero besides.
    /// </summary>
    public static (double Lower, double Upper, bool IsSemiContinuous) BoundsOf(LinearProgram program, Variable variable)
    {
        var (lower, upper) = (program.GetLower(variable), program.GetUpper(variable));
        if (program.Conditions.GetThreshold(variable) is not (not 0 and var threshold))
            return (lower, upper, false);
        var mayBeZero = lower <= 0 && upper >= 0;
        (lower, upper) = threshold > 0 ? (Math.Max(lower, threshold), upper) : (lower, Math.Min(upper, threshold));
        return mayBeZero && lower > upper ? (0, 0, false) : (lower, upper, mayBeZero);
    }

    /// <summary>The sets that forbid something, each with its type.</summary>
    public static List<(int Type, Variable[] Members)> SetsOf(LinearProgram program) =>
    [
        .. program.Conditions.Sets.Select(set => (set.Type, Members: program.Conditions.MembersOf(set)))
            .Where(set => set.Members.Length > set.Type),
    ];

    /// <summary>
    /// The rows that a constraint is written as: one with its own bounds, and one with those of its indicator. The
    /// first is left out if it would say nothing.
    /// </summary>
    public static IEnumerable<(string Name, double Lower, double Upper, Indicator? Indicator)> RowsOf(
        LinearProgram program, Constraint constraint, ProgramNames names)
    {
        var (name, lower, upper) = (names[constraint], program.GetLower(constraint), program.GetUpper(constraint));
        var indicator = program.Conditions.GetIndicator(constraint) is { } found
            && (double.IsFinite(found.Lower) || double.IsFinite(found.Upper)) ? found : (Indicator?)null;
        var hasOwnRow = indicator is null || double.IsFinite(lower) || double.IsFinite(upper);
        if (hasOwnRow)
            yield return (name, lower, upper, null);
        if (indicator is { } given)
            yield return (hasOwnRow ? names.NewRow(name) : name, given.Lower, given.Upper, given);
    }

    public void AddSemiContinuous(Variable variable) =>
        semiContinuousAt[variable] = Allow("semi-continuous variables");

    public void AddIndicator(Constraint row, Variable binary, double value)
    {
        var line = Allow("indicator constraints");
        if (value is not (0 or 1))
            throw text.Error($"an indicator's value is 0 or 1, not {FileBounds.Format(value)}");
        if (!indicators.TryAdd(row, (binary, value == 1, line)))
            throw text.Error($"the row {TextScanner.Quote($"{row}")} has an indicator already");
    }

    /// <summary>The variable and the value under which a row holds; null if it always does.</summary>
    public (Variable, double)? ConditionOf(Constraint row) =>
        indicators.TryGetValue(row, out var found) ? (found.Binary, found.Value ? 1 : 0) : null;

    public void StartSet(int type)
    {
        Allow("special ordered sets");
        sets.Add((type, []));
        weightsInSet = [];
    }

    /// <param name="variable">The next variable of the last set.</param>
    /// <param name="weight">What gives its place in the set's order; null for its place in the file.</param>
    public void AddToSet(Variable variable, double? weight)
    {
        if (sets is not [.., var (type, weights)])
            throw text.Error("a special ordered set starts with S1 or S2");
        if (!weights.TryAdd(variable, weight ?? weights.Count + 1))
            throw text.Error($"{TextScanner.Quote($"{variable}")} is in this set already");
        if (!weightsInSet.Add(weights[variable]) && type == 2)
            throw text.Error("two variables of this set have the same weight, so its order is not defined");
    }

    public void ApplyTo(LinearProgram program)
    {
        foreach (var (variable, line) in semiContinuousAt)
        {
            var (lower, upper) = (program.GetLower(variable), program.GetUpper(variable));
            if (lower > upper)
                text.Warn($"the bounds of {TextScanner.Quote($"{variable}")} cross, so it can only be 0", line);
            (lower, upper) = lower > upper ? (0, 0) : (lower, upper);
            program.Conditions.SetSemiContinuous(variable, Math.Clamp(0, lower, upper));
            program.SetBounds(variable, Math.Min(0, lower), Math.Max(0, upper));
        }

        foreach (var (row, (binary, value, line)) in indicators)
        {
            if (!program.Conditions.IsBinary(binary))
                throw text.Error($"the indicator {TextScanner.Quote($"{binary}")} is not a binary variable", line);
            program.Conditions.SetIndicator(row, new(binary, value, program.GetLower(row), program.GetUpper(row)));
            program.SetBounds(row, double.NegativeInfinity, double.PositiveInfinity);
        }

        foreach (var (type, weights) in sets)
            program.Conditions.AddSet(type, [.. weights.OrderBy(entry => entry.Value).Select(entry => entry.Key)]);
    }

    /// <returns>The present line.</returns>
    private int Allow(string what) => areAllowed
        ? text.LineNumber
        : throw text.Error($"{what} are not supported here: only 'boxstep mip' and MipSolver keep them");
}
