namespace Boxstep;

/// <summary>
/// Derives bounds from rows. Each finite side of a row is held as Σ w·literal ≤ side with all w positive, whose slack
/// is the side less the sum at the literals' lower bounds. No literal can rise by more than slack / w.
/// </summary>
/// <remarks>
/// The slacks follow every change, but only decide which rows to look at. A row that is looked at is summed afresh, so
/// no conclusion rests on the errors that they gather.
/// </remarks>
internal sealed class RowPropagator
{
    /// <summary>The row that says that the objective is at most the cutoff.</summary>
    public const int ObjectiveRow = 0;

    /// <summary>A bound of a wide or continuous column has to move by this share of its range to be kept.</summary>
    private const double LeastProgress = 0.2;

    /// <summary>An integer column with a longer range counts as wide.</summary>
    private const double LongestNarrowRange = 1000;

    /// <summary>A continuous column's range is not narrowed by less than this, except to a point.</summary>
    private const double LeastMove = 1e-3;

    private readonly Domain domain;
    private readonly SparseLines terms = new();
    private readonly SparseLines uses = new();
    private readonly Queue<int> queue = new();
    private State[] rows = [];

    public RowPropagator(Domain domain, IntegerProgram program)
    {
        this.domain = domain;
        var (matrix, rooms) = (program.Matrix, new int[2 * program.ColumnCount]);
        for (var j = 0; j < program.ColumnCount; j++)
        {
            rooms[BoundChange.LiteralOf(j, program.Cost[j])] += Branchless.Count(program.Cost[j] != 0);
            foreach (var (i, entry) in matrix.Column(j))
            {
                rooms[BoundChange.LiteralOf(j, entry)] += Branchless.Count(double.IsFinite(program.RowUpper[i]));
                rooms[BoundChange.LiteralOf(j, -entry)] += Branchless.Count(double.IsFinite(program.RowLower[i]));
            }
        }

        var entries = rooms.Sum();
        terms.Reset(0, entries + program.ColumnCount);
        uses.Reset(rooms.Length, entries);
        uses.LayOut(rooms, slack: 0);
        Add(new SparseLine([.. Enumerable.Range(0, program.ColumnCount)], program.Cost), 1, double.PositiveInfinity);
        for (var i = 0; i < program.RowCount; i++)
        {
            if (double.IsFinite(program.RowUpper[i]))
                Add(matrix.Row(i), 1, program.RowUpper[i]);
            if (double.IsFinite(program.RowLower[i]))
                Add(matrix.Row(i), -1, -program.RowLower[i]);
        }
    }

    public int Count => terms.LineCount;

    /// <summary>The entries visited so far.</summary>
    public long Work { get; private set; }

    /// <summary>A row's literals and their weights.</summary>
    public SparseLine Terms(int row) => terms[row];

    public double Side(int row) => rows[row].Side;

    /// <summary>The rows that a rise of the literal brings nearer to their sides, and its weights there.</summary>
    public SparseLine Uses(int literal) => uses[literal];

    /// <summary>Adds the row sign × Σ entry × column ≤ side.</summary>
    public void Add(SparseLine entries, int sign, double side)
    {
        var row = Count;
        terms.EnsureLines(row + 1);
        terms.Reserve(row, entries.Length);
        Growth.Ensure(ref rows, row + 1);
        foreach (var (column, entry) in entries)
        {
            if (entry == 0)
                continue;
            var literal = BoundChange.LiteralOf(column, sign * entry);
            terms.Append(row, literal, Math.Abs(entry));
            uses.Append(literal, row, Math.Abs(entry));
        }

        rows[row].Side = side;
        Measure(row);
        Enqueue(row);
    }

    /// <summary>Lowers the cutoff on c·x if this one is lower, and has that row looked at.</summary>
    public void LimitObjective(double side)
    {
        if (side < rows[ObjectiveRow].Side)
        {
            rows[ObjectiveRow].Side = side;
            Measure(ObjectiveRow);
        }
        Enqueue(ObjectiveRow);
    }

    /// <summary>Follows a bound that has risen.</summary>
    public void Raise(int literal, double old, double value)
    {
        var line = uses[literal];
        var isFirstBound = double.IsInfinity(old);
        var rise = isFirstBound ? value : value - old;
        Work += line.Length;
        foreach (var (row, weight) in line)
        {
            ref var state = ref rows.At(row);
            state.Slack -= weight * rise;
            state.Unbounded -= Branchless.Count(isFirstBound);
            if (state.Slack < state.Reach | state.Unbounded == 1)
                Enqueue(row);
        }
    }

    /// <summary>Follows a bound that has been taken back.</summary>
    public void Lower(int literal, double value, double old)
    {
        var wasFirstBound = double.IsInfinity(old);
        var fall = wasFirstBound ? value : value - old;
        foreach (var (row, weight) in uses[literal])
        {
            ref var state = ref rows.At(row);
            state.Slack += weight * fall;
            state.Unbounded += Branchless.Count(wasFirstBound);
        }
    }

    public void ClearQueue()
    {
        while (queue.TryDequeue(out var row))
            rows[row].IsQueued = false;
    }

    /// <summary>Draws the conclusions of one row. False if no row is waiting.</summary>
    public bool TryPropagateNext()
    {
        if (!queue.TryDequeue(out var row))
            return false;
        rows[row].IsQueued = false;
        var (slack, size, unbounded) = Sum(row);
        (rows[row].Slack, rows[row].Unbounded) = (slack, unbounded);
        var error = MipTolerances.SumError * size;
        if (unbounded == 0 && slack + error < -MipTolerances.Feasibility)
            domain.Fail(new(row, null));
        else if (unbounded <= 1)
            Deduce(row, slack + error, error, onlyUnbounded: unbounded == 1);
        return true;
    }

    private void Enqueue(int row)
    {
        ref var state = ref rows.At(row);
        if (state.IsQueued || state.Unbounded > 1 || double.IsInfinity(state.Side)
            || (state.Unbounded == 0 && state.Slack >= state.Reach))
        {
            return;
        }
        state.IsQueued = true;
        queue.Enqueue(row);
    }

    private void Measure(int row)
    {
        var (global, reach) = (domain.GlobalBounds, 0.0);
        foreach (var (literal, weight) in terms[row])
        {
            var share = domain.IsInteger(literal >> 1) ? 1 : 1 - LeastProgress;
            reach = Math.Max(reach, share * weight * (-global[literal ^ 1] - global[literal]));
        }

        ref var state = ref rows[row];
        (state.Slack, _, state.Unbounded) = Sum(row);
        state.Reach = reach - MipTolerances.Feasibility;
    }

    private (double Slack, double Size, int Unbounded) Sum(int row)
    {
        var (bounds, sum, size, unbounded) = (domain.Bounds, 0.0, 0.0, 0);
        var line = terms[row];
        Work += line.Length;
        foreach (var (literal, weight) in line)
        {
            var term = weight * bounds.At(literal);
            if (term == double.NegativeInfinity)
                unbounded++;
            else
                (sum, size) = (sum + term, size + Math.Abs(term));
        }

        return (rows[row].Side - sum, size + Math.Abs(rows[row].Side), unbounded);
    }

    private void Deduce(int row, double slack, double error, bool onlyUnbounded)
    {
        var bounds = domain.Bounds;
        foreach (var (literal, weight) in terms[row])
        {
            var (lower, upper) = (bounds.At(literal), -bounds.At(literal ^ 1));
            if (onlyUnbounded ? lower != double.NegativeInfinity : !(weight * (upper - lower) > slack) | lower == upper)
                continue;
            var (start, isInteger) = (onlyUnbounded ? 0 : lower, domain.IsInteger(literal >> 1));
            var limit = isInteger
                ? Math.Floor(start + (slack + MipTolerances.Feasibility) / weight)
                : Tidy(start + slack / weight, 2 * error / weight);
            limit = Math.Max(limit, lower);
            if (limit < upper && (limit == lower || IsProgress(lower, limit, upper, isInteger)))
                domain.Tighten(new(literal ^ 1, -limit), row);
        }
    }

    /// <summary>A limit that only the allowance for error keeps from being whole is taken to be whole.</summary>
    private static double Tidy(double limit, double error) =>
        Math.Abs(limit - Math.Round(limit)) <= Math.Min(error, MipTolerances.DataError) ? Math.Round(limit) : limit;

    /// <summary>Small moves could follow one another without end, and are worth little.</summary>
    private static bool IsProgress(double lower, double limit, double upper, bool isInteger)
    {
        if (isInteger && upper - lower <= LongestNarrowRange)
            return true;
        var range = double.IsFinite(lower) ? upper - lower : Math.Max(1, Math.Abs(upper));
        return Math.Abs(limit) <= MipTolerances.LargestDerivedBound
            && upper - limit >= Math.Max(LeastMove, LeastProgress * range);
    }

    /// <summary>
    /// <c>Slack</c> leaves out the literals without a lower bound, which <c>Unbounded</c> counts. A slack of
    /// <c>Reach</c> or more limits no literal.
    /// </summary>
    private record struct State(double Side, double Slack, double Reach, int Unbounded, bool IsQueued);
}
