using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// The bounds at a node of the search, with a trail of how each came about, so that they can be taken back level by
/// level and a conflict can be traced to its causes. What is deduced at level 0 holds everywhere.
/// </summary>
internal sealed class Domain
{
    /// <summary>In place of a row: the change was a choice, or has no reason that can be traced.</summary>
    public const int NoReason = -1;

    /// <summary>In place of a row: a learnt conflict forced the change.</summary>
    public const int ByConflict = -2;

    private readonly double[] bounds;
    private readonly double[] globalBounds;
    private readonly int[] latestStep;
    private readonly bool[] isInteger;
    private readonly List<int> levelStarts = [];
    private readonly List<BoundChange> pendingGlobal = [];
    private readonly ILookup<int, ColumnSwitch>? switches;
    private Step[] trail = new Step[64];
    private int checkedSteps;
    private bool isGloballyInfeasible;

    public Domain(IntegerProgram program)
    {
        (isInteger, bounds) = (program.IsInteger, new double[2 * program.ColumnCount]);
        for (var j = 0; j < program.ColumnCount; j++)
            (bounds[2 * j], bounds[2 * j + 1]) = (program.Lower[j], -program.Upper[j]);
        (globalBounds, latestStep) = ([.. bounds], new int[bounds.Length]);
        Array.Fill(latestStep, -1);
        ChangedColumns = new WorkList(program.ColumnCount);
        Conflicts = new ConflictPool(this, bounds.Length);
        Rows = new RowPropagator(this, program);
        if (program.Switches.Length > 0)
            switches = program.Switches.Where(rule => !rule.IsInRows).ToLookup(rule => rule.Off.Literal);
        foreach (var rule in program.Switches.Where(rule => !rule.IsInRows))
            Apply(rule);
    }

    public RowPropagator Rows { get; }

    public ConflictPool Conflicts { get; }

    /// <summary>The columns whose bounds have changed since the relaxation last took this list.</summary>
    public WorkList ChangedColumns { get; }

    /// <summary>The lower bound of each literal.</summary>
    public double[] Bounds => bounds;

    /// <summary>The same at level 0.</summary>
    public double[] GlobalBounds => globalBounds;

    public int Level => levelStarts.Count;

    public int TrailLength { get; private set; }

    /// <summary>Why there is no solution within the bounds; null unless that has been found.</summary>
    public Contradiction? Failure { get; private set; }

    public bool IsInfeasible => Failure is not null;

    /// <summary>Whether bounds that hold everywhere wait for the next return to level 0.</summary>
    public bool HasPendingGlobalChanges => pendingGlobal.Count > 0;

    /// <summary>The number of integer columns that are fixed at level 0, and were not in the program.</summary>
    public int FixedIntegerCount { get; private set; }

    public ref readonly Step this[int position] => ref trail[position];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Lower(int column) => bounds[2 * column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Upper(int column) => -bounds[2 * column + 1];

    public double GlobalLower(int column) => globalBounds[2 * column];

    public double GlobalUpper(int column) => -globalBounds[2 * column + 1];

    public bool IsFixed(int column) => Lower(column) == Upper(column);

    public bool IsInteger(int column) => isInteger[column];

    /// <summary>Whether the column is an integer that can be 0 or 1 at level 0.</summary>
    public bool IsBinary(int column) => isInteger[column] && GlobalLower(column) == 0 && GlobalUpper(column) == 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Holds(BoundChange change) => bounds[change.Literal] >= change.Value;

    /// <summary>Where on the trail a level above 0 starts.</summary>
    public int StartOf(int level) => levelStarts[level - 1];

    /// <summary>The last step before a position that raised a literal's bound; −1 if none did.</summary>
    public int StepBefore(int literal, int position)
    {
        var step = latestStep[literal];
        while (step >= position)
            step = trail[step].Previous;
        return step;
    }

    /// <summary>Opens a level, whose changes <see cref="BacktrackTo"/> takes back.</summary>
    public void Descend() => levelStarts.Add(TrailLength);

    /// <summary>Opens a level with one change, and propagates it. False if that shows infeasibility.</summary>
    public bool Try(BoundChange change)
    {
        Descend();
        Tighten(change);
        return Propagate();
    }

    /// <summary>
    /// Raises a bound, unless it is as high already. A bound that would cross the other is a failure.
    /// </summary>
    public void Tighten(BoundChange change, int reason = NoReason, BoundChange[]? conflict = null)
    {
        var (literal, value) = change;
        var old = bounds[literal];
        if (value <= old || IsInfeasible)
            return;
        if (value > -bounds[literal ^ 1])
        {
            Fail(new Contradiction(NoReason, null));
            return;
        }

        bounds[literal] = value;
        Rows.Raise(literal, old, value);
        ChangedColumns.Add(literal >> 1);
        if (TrailLength == trail.Length)
            Array.Resize(ref trail, 2 * TrailLength);
        trail[TrailLength] = new Step(change, old, latestStep[literal], reason, conflict);
        if (Level > 0)
        {
            latestStep[literal] = TrailLength;
        }
        else
        {
            globalBounds[literal] = value;
            FixedIntegerCount += Branchless.Count(isInteger[literal >> 1] && IsFixed(literal >> 1));
        }
        TrailLength++;
    }

    /// <summary>Raises a bound for all nodes: at once at level 0, and otherwise at the next return there.</summary>
    public void TightenGlobally(BoundChange change)
    {
        if (Level == 0)
            Tighten(change);
        else if (globalBounds[change.Literal] < change.Value)
            pendingGlobal.Add(change);
    }

    /// <summary>Takes the global bounds on the integers from another domain of this program.</summary>
    public void TakeGlobalBounds(Domain other)
    {
        for (var literal = 0; literal < globalBounds.Length; literal++)
        {
            if (other.globalBounds[literal] > globalBounds[literal] && isInteger[literal >> 1])
                TightenGlobally(new(literal, other.globalBounds[literal]));
        }
    }

    public void Fail(Contradiction cause)
    {
        Failure ??= cause;
        isGloballyInfeasible |= Level == 0;
    }

    /// <summary>Draws the conclusions of the rows and the conflicts. False if there is no solution.</summary>
    public bool Propagate()
    {
        Conflicts.CheckNewcomers();
        while (!IsInfeasible)
        {
            if (checkedSteps < TrailLength)
                Follow(trail[checkedSteps++].Change.Literal);
            else if (!Rows.TryPropagateNext())
                break;
        }

        return !IsInfeasible;
    }

    /// <summary>Takes back the changes of all deeper levels, and at level 0 makes the global ones that wait.</summary>
    public void BacktrackTo(int level)
    {
        Unwind(level);
        if (level > 0)
            return;
        foreach (var change in pendingGlobal)
            Tighten(change);
        pendingGlobal.Clear();
    }

    /// <summary>Takes back the changes of all deeper levels, so that the bounds are exactly as they were.</summary>
    public void Unwind(int level)
    {
        if (level >= Level)
            return;
        for (var start = levelStarts[level]; TrailLength > start;)
        {
            ref var step = ref trail[--TrailLength];
            var literal = step.Change.Literal;
            (bounds[literal], latestStep[literal]) = (step.Old, step.Previous);
            Rows.Lower(literal, step.Change.Value, step.Old);
            ChangedColumns.Add(literal >> 1);
        }

        levelStarts.RemoveRange(level, Level - level);
        checkedSteps = Math.Min(checkedSteps, TrailLength);
        Rows.ClearQueue();
        if (!isGloballyInfeasible)
            Failure = null;
    }

    private void Follow(int literal)
    {
        Conflicts.Propagate(literal);
        if (switches is null)
            return;
        foreach (var rule in switches[literal])
            Apply(rule);
    }

    private void Apply(ColumnSwitch rule)
    {
        if (!Holds(rule.Off))
            return;
        BoundChange[] reason = [rule.Off];
        Tighten(BoundChange.AtLeast(rule.Column, 0), ByConflict, reason);
        Tighten(BoundChange.AtMost(rule.Column, 0), ByConflict, reason);
    }

    /// <summary>One change on the trail.</summary>
    /// <param name="Change">The new bound.</param>
    /// <param name="Old">The bound before.</param>
    /// <param name="Previous">The step that had set that one; −1 if it is the global bound.</param>
    /// <param name="Reason">The row that forced it, or <see cref="NoReason"/> or <see cref="ByConflict"/>.</param>
    /// <param name="Conflict">The conflict that forced it, if one did.</param>
    internal readonly record struct Step(
        BoundChange Change, double Old, int Previous, int Reason, BoundChange[]? Conflict);

    /// <summary>The row that cannot be met, or the conflict that holds in full, or neither.</summary>
    internal readonly record struct Contradiction(int Reason, BoundChange[]? Conflict);
}
