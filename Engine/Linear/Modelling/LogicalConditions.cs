namespace Boxstep;

/// <summary>
/// The either-or conditions of a <see cref="LinearProgram"/>: semi-continuous variables, special ordered sets and
/// indicator constraints. None needs a large number or a finite bound. <see cref="MipSolver"/> keeps them, and the
/// other solvers leave them out, as they do integrality.
/// </summary>
/// <remarks>
/// A call that throws changes nothing. A condition goes when the variable that it hangs on is removed.
/// </remarks>
public sealed class LogicalConditions
{
    private readonly LinearProgram program;
    private Dictionary<Variable, double> thresholds = [];
    private Dictionary<Constraint, Indicator> indicators = [];
    private List<SpecialOrderedSet> sets = [];

    internal LogicalConditions(LinearProgram program) => this.program = program;

    /// <summary>The special ordered sets, in the order in which they were added.</summary>
    public IReadOnlyList<SpecialOrderedSet> Sets => field ??= sets.AsReadOnly();

    /// <summary>The number of semi-continuous variables, sets and indicators.</summary>
    public int Count => Thresholds.Count() + Indicators.Count() + sets.Count;

    internal IEnumerable<KeyValuePair<Variable, double>> Thresholds =>
        thresholds.Where(entry => program.Contains(entry.Key));

    internal IEnumerable<KeyValuePair<Constraint, Indicator>> Indicators =>
        indicators.Where(entry => program.Contains(entry.Key) && program.Contains(entry.Value.Binary));

    /// <summary>Counts the edits so far.</summary>
    internal long Version { get; private set; }

    /// <summary>
    /// Makes a variable either 0 or at least a threshold, such as a smallest batch. Its bounds hold as well, so they
    /// have to allow 0 for that to be a choice.
    /// </summary>
    /// <param name="variable">A continuous or an integer variable.</param>
    /// <param name="threshold">
    /// If it is negative, the variable is 0 or at most this. Zero removes the condition.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The threshold is not finite, or the variable is not of the program.
    /// </exception>
    public void SetSemiContinuous(Variable variable, double threshold)
    {
        program.SlotOf(variable);
        if (!double.IsFinite(threshold))
            throw new ArgumentOutOfRangeException(nameof(threshold), threshold, "A threshold must be finite.");
        if (threshold == 0)
            thresholds.Remove(variable);
        else
            thresholds[variable] = threshold;
        Version++;
    }

    /// <summary>The threshold of a semi-continuous variable; 0 for any other.</summary>
    public double GetThreshold(Variable variable)
    {
        program.SlotOf(variable);
        return thresholds.GetValueOrDefault(variable);
    }

    /// <summary>Adds a constraint that has to hold only while a binary variable has a certain value.</summary>
    /// <param name="binary">An integer variable between 0 and 1.</param>
    /// <param name="value">True if the constraint applies when it is 1, and false if it applies when it is 0.</param>
    /// <param name="relation">The constraint.</param>
    /// <param name="name">Its name.</param>
    /// <returns>
    /// A constraint with no bounds of its own, whose <see cref="Indicator"/> has those of the relation.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// The variable is not binary, a number is out of range, the name is taken, or a variable is not of the program.
    /// </exception>
    public Constraint AddIndicator(Variable binary, bool value, LinearRelation relation, string? name = null)
    {
        CheckBinary(binary, nameof(binary));
        var constraint = program.AddConstraint(relation, name);
        SetIndicator(constraint, new(binary, value, program.GetLower(constraint), program.GetUpper(constraint)));
        program.SetBounds(constraint, double.NegativeInfinity, double.PositiveInfinity);
        return constraint;
    }

    /// <summary>
    /// Sets a constraint's indicator, or with null removes it. The constraint's own bounds always hold.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The variable is not binary, a bound is out of range, or a handle is not of the program.
    /// </exception>
    public void SetIndicator(Constraint constraint, Indicator? indicator)
    {
        program.SlotOf(constraint);
        if (indicator is { } given)
        {
            CheckBinary(given.Binary, nameof(indicator));
            if (!(given.Lower < double.PositiveInfinity && given.Upper > double.NegativeInfinity))
                throw new ArgumentOutOfRangeException(nameof(indicator), "A bound is a number or the usual infinity.");
            indicators[constraint] = given;
        }
        else
        {
            indicators.Remove(constraint);
        }

        Version++;
    }

    /// <summary>The constraint's indicator; null if it has none.</summary>
    public Indicator? GetIndicator(Constraint constraint)
    {
        program.SlotOf(constraint);
        return indicators.TryGetValue(constraint, out var found) && program.Contains(found.Binary) ? found : null;
    }

    /// <summary>Lets at most one of some variables differ from zero.</summary>
    /// <exception cref="ArgumentException">A variable is repeated, or is not of the program.</exception>
    public SpecialOrderedSet AddSos1(params ReadOnlySpan<Variable> variables) => AddSet(1, variables);

    /// <summary>Lets at most two of some variables differ from zero, and only if they are neighbours.</summary>
    /// <exception cref="ArgumentException">A variable is repeated, or is not of the program.</exception>
    public SpecialOrderedSet AddSos2(params ReadOnlySpan<Variable> variables) => AddSet(2, variables);

    /// <summary>Removes a set. Its variables stay.</summary>
    /// <exception cref="ArgumentException">It is not among the <see cref="Sets"/>.</exception>
    public void Remove(SpecialOrderedSet set)
    {
        ArgumentNullException.ThrowIfNull(set);
        if (!sets.Remove(set))
            throw new ArgumentException("The set is not of this linear program.", nameof(set));
        Version++;
    }

    /// <summary>The variables of a set that are still in the program.</summary>
    internal Variable[] MembersOf(SpecialOrderedSet set) => [.. set.Variables.Where(program.Contains)];

    internal bool IsBinary(Variable variable) =>
        program.IsInteger(variable) && program.GetLower(variable) >= 0 && program.GetUpper(variable) <= 1;

    internal SpecialOrderedSet AddSet(int type, ReadOnlySpan<Variable> variables)
    {
        var seen = new HashSet<int>();
        foreach (var variable in variables)
        {
            if (!seen.Add(program.SlotOf(variable, nameof(variables))))
                throw new ArgumentException($"The variable {variable} is in the set twice.", nameof(variables));
        }

        sets.Add(new SpecialOrderedSet(type, [.. variables]));
        Version++;
        return sets[^1];
    }

    /// <summary>The same conditions for a clone of the program, which has the same handles.</summary>
    internal LogicalConditions CloneFor(LinearProgram clone) =>
        new(clone) { thresholds = new(thresholds), indicators = new(indicators), sets = [.. sets], Version = Version };

    internal void Clear()
    {
        thresholds.Clear();
        indicators.Clear();
        sets.Clear();
        Version++;
    }

    /// <summary>Makes the indicators binary again, in a copy of a program whose limits have been loosened.</summary>
    internal void RestoreBinaries()
    {
        foreach (var (_, (binary, _, _, _)) in Indicators)
        {
            program.SetInteger(binary, true);
            program.SetBounds(binary, Math.Max(0, program.GetLower(binary)), Math.Min(1, program.GetUpper(binary)));
        }
    }

    /// <summary>Takes an indicator whose variable may since have ceased to be binary.</summary>
    internal void Restore(Constraint constraint, Indicator indicator)
    {
        indicators[constraint] = indicator;
        Version++;
    }

    private void CheckBinary(Variable variable, string parameter)
    {
        program.SlotOf(variable, parameter);
        if (!IsBinary(variable))
            throw new ArgumentException($"The indicator {variable} must be an integer between 0 and 1.", parameter);
    }
}
