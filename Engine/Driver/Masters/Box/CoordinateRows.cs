using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// The rows of (3.6), one for each coordinate of y, with the two columns δ that price the walls of the box.
/// </summary>
/// <remarks>
/// The duals of the rows are y - anchor, where the anchor is the first start: the costs are then values near the
/// optimum's size, not intercepts at a far origin. A coordinate without a row is <i>lazy</i>: it stays at its anchor.
/// That loses nothing as long as the weighted slope pushes it against a bound, as with the price of a slack capacity.
/// </remarks>
internal sealed class CoordinateRows
{
    private readonly LinearProgram program;
    private readonly Precision precision;
    private readonly Slot[] slots;
    private readonly bool[] isActive;
    private readonly List<int> active = [];
    private readonly List<LocalColumn> columns = [];
    private readonly IndexedVector difference = new();
    private readonly List<Constraint> entryRows = [];
    private readonly List<double> entryValues = [];

    public CoordinateRows(LinearProgram program, ReadOnlySpan<double> anchor, Precision precision)
    {
        (this.program, this.precision) = (program, precision);
        Anchor = anchor.ToArray();
        slots = new Slot[anchor.Length];
        isActive = new bool[anchor.Length];
        difference.EnsureDimension(anchor.Length);
    }

    public double[] Anchor { get; }

    public ReadOnlySpan<int> Active => CollectionsMarshal.AsSpan(active);

    public bool IsActive(int coordinate) => isActive[coordinate];

    /// <summary>Adds the column of a cut, or of its difference from another, with a 1 in one further row.</summary>
    public LocalColumn AddColumn(
        Cut cut, Cut? less, double lower, double upper, Constraint? further = null, double unit = 1)
    {
        entryRows.Clear();
        entryValues.Clear();
        foreach (var i in Difference(cut, less, isActive))
        {
            if (difference.Exact(i) != 0)
            {
                entryRows.Add(slots[i].Row);
                entryValues.Add(unit * difference[i]);
            }
        }
        if (further is { } row)
        {
            entryRows.Add(row);
            entryValues.Add(unit);
        }

        var variable = program.AddVariable(
            unit * CostOf(cut, less), lower / unit, upper / unit, CollectionsMarshal.AsSpan(entryRows),
            CollectionsMarshal.AsSpan(entryValues));
        columns.Add(new LocalColumn(cut, less, variable, unit) { Position = columns.Count });
        return columns[^1];
    }

    public void Remove(LocalColumn column)
    {
        program.Remove(column.Variable);
        (columns[column.Position] = columns[^1]).Position = column.Position;
        columns.RemoveAt(columns.Count - 1);
    }

    /// <summary>Gives lazy coordinates their rows, in one pass over the columns.</summary>
    public void Activate(List<int> coordinates)
    {
        if (coordinates.Count == 0)
            return;
        var isNew = new bool[slots.Length];
        var entries = new (List<Variable> Columns, List<double> Values)[slots.Length];
        foreach (var i in coordinates)
            (isNew[i], entries[i]) = (true, ([], []));
        foreach (var column in columns)
        {
            foreach (var i in Difference(column.Cut, column.Less, isNew))
            {
                entries[i].Columns.Add(column.Variable);
                entries[i].Values.Add(column.Unit * difference.Exact(i));
            }
        }

        foreach (var i in coordinates)
        {
            var row = program.AddConstraint(
                0, 0, CollectionsMarshal.AsSpan(entries[i].Columns), CollectionsMarshal.AsSpan(entries[i].Values));
            var upperWall = program.AddVariable(0, 0, 0, [row], [1]);
            var lowerWall = program.AddVariable(0, 0, 0, [row], [-1]);
            slots[i] = new Slot(row, upperWall, lowerWall);
            isActive[i] = true;
            active.Add(i);
        }
    }

    /// <summary>Lets a wall take up the slope of a new row, so that the basis stays primal feasible.</summary>
    public void StartAtWall(SimplexSolver solver, int i, bool isUpper)
    {
        solver.SetBasisStatus(slots[i].Row, BasisStatus.AtLower);
        solver.SetBasisStatus(isUpper ? slots[i].UpperWall : slots[i].LowerWall, BasisStatus.Basic);
    }

    /// <summary>Makes the coordinates that match lazy again.</summary>
    public void Deactivate(Predicate<int> match) => active.RemoveAll(i =>
    {
        if (!match(i))
            return false;
        program.Remove(slots[i].Row);
        program.Remove(slots[i].UpperWall);
        program.Remove(slots[i].LowerWall);
        isActive[i] = false;
        return true;
    });

    /// <summary>Sets the walls, which are costs, and the slope of the part of the model that has no columns.</summary>
    public void Set(Box box, ReadOnlySpan<double> fixedSlope)
    {
        foreach (var i in Active)
        {
            var (row, upperWall, lowerWall) = slots[i];
            program.SetBounds(row, fixedSlope[i], fixedSlope[i]);
            program.SetCost(upperWall, box.Upper[i] - Anchor[i]);
            program.SetCost(lowerWall, Anchor[i] - box.Lower[i]);
            program.SetUpper(upperWall, double.PositiveInfinity);
            program.SetUpper(lowerWall, double.PositiveInfinity);
        }
    }

    /// <summary>
    /// Reads y from the duals. A coordinate at a wall gets exactly the wall's value. Unless the duals are refined, one
    /// that moves by no more than the rounding error of the largest stays where it is.
    /// </summary>
    public void ReadPoint(SimplexResult result, Box box, Span<double> point)
    {
        Anchor.CopyTo(point);
        var noise = 0.0;
        foreach (var i in Active)
            noise = Math.Max(noise, DriverTolerances.SumError * Math.Abs(result.Dual(slots[i].Row)));
        foreach (var i in Active)
        {
            var y = Anchor[i] + result.Dual(slots[i].Row);
            y = Math.Abs(y - box.Center[i]) <= noise && !precision.IsStrict ? box.Center[i] : y;
            var rounding = Math.Max(noise, precision.SameNumber * (Math.Abs(y) + Math.Abs(Anchor[i])));
            point[i] = y <= box.Lower[i] + rounding ? box.Lower[i] : y >= box.Upper[i] - rounding ? box.Upper[i] : y;
        }
    }

    /// <summary>
    /// The value of a cut at the anchor, less that of another. In strict precision, no cut excludes the anchor by
    /// rounding error alone, or two that meet there could exclude everything.
    /// </summary>
    private double CostOf(Cut cut, Cut? less)
    {
        var cost = cut.Function.ValueAt(Anchor) - (less is null ? 0 : less.Function.ValueAt(Anchor));
        return precision.IsStrict && cost < 0 && -cost <= precision.Feasibility * cut.Function.MagnitudeAt(Anchor)
            ? 0
            : cost;
    }

    /// <summary>
    /// Puts the slope of <paramref name="less"/> minus that of <paramref name="cut"/> in the workspace.
    /// </summary>
    private ReadOnlySpan<int> Difference(Cut cut, Cut? less, bool[] isWanted)
    {
        difference.Clear();
        var coordinates = cut.Coordinates;
        var slope = cut.Slope;
        for (var e = 0; e < coordinates.Length; e++)
        {
            if (isWanted[coordinates[e]])
                difference.Add(coordinates[e], -cut.Sign * slope[e]);
        }
        if (less is null)
            return difference.Indices;

        coordinates = less.Coordinates;
        slope = less.Slope;
        for (var e = 0; e < coordinates.Length; e++)
        {
            var (i, entry) = (coordinates[e], less.Sign * slope[e]);
            if (isWanted[i])
            {
                var cancels = Math.Abs(difference[i] + entry) <= precision.SameNumber * Math.Abs(entry);
                difference.Add(i, cancels ? -difference[i] : entry);
            }
        }
        return difference.Indices;
    }

    private readonly record struct Slot(Constraint Row, Variable UpperWall, Variable LowerWall);
}
