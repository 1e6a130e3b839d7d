using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>Keeps the columns λ and μ of (3.6) in step with the bundle.</summary>
/// <remarks>
/// A component's weights add up to w, so one of them, that of its <i>key</i> cut, is eliminated (Dantzig and Van Slyke,
/// 1967). The other cuts enter as their differences from the key, which are sparser than the cuts, with weights in
/// [0, w]. A component with one cut is then only a term of the right-hand side, one with two is a bounded column, and
/// only one with more needs a row. Thousands of components that have settled cost the simplex nothing.
/// </remarks>
internal sealed class CutColumns(Bundle bundle, CoordinateRows rows, SimplexSolver solver, Precision precision)
{
    /// <summary>In strict precision, no key is so many times as large as another cut of its component.</summary>
    private const double LargestKey = 1e3;

    /// <summary>In strict precision, the column of a cut that is steeper than this is scaled down to it.</summary>
    private const double SteepestColumn = 1e3;

    private readonly LinearProgram program = solver.Program;
    private readonly Placement[] placements = new Placement[bundle.Components.Length];

    /// <summary>Whether every component has a cut, so that the model bounds the function.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>Brings the columns up to date, and adds the weighted slopes of the keys to a vector.</summary>
    public void Update(Span<double> keySlope)
    {
        foreach (var held in bundle.Dropped)
            RemoveColumn(held);
        bundle.Dropped.Clear();
        foreach (var held in bundle.Feasibility.Cuts)
            held.Column ??= rows.AddColumn(held.Cut, null, 0, double.PositiveInfinity);

        IsComplete = true;
        for (var k = 0; k < placements.Length; k++)
        {
            ref var placement = ref placements[k];
            if (bundle.Components[k].HasChanged || placement.Weight != bundle.Weights[k])
                Place(bundle.Components[k], bundle.Weights[k], ref placement);
            placement.Key?.Cut.Function.AddSlopeTo(keySlope, placement.Weight);
            IsComplete &= placement.Key is not null;
        }
    }

    /// <summary>Gives each cut its weight in an optimal solution, and lists those that have one.</summary>
    public void ReadWeights(SimplexResult result, List<WeightedCut> weighted)
    {
        foreach (var held in bundle.Feasibility.Cuts)
            Record(held, WeightOf(held, result), IsBasic(held), weighted);
        for (var k = 0; k < placements.Length; k++)
        {
            if (placements[k].Key is not null)
                ReadComponent(CollectionsMarshal.AsSpan(bundle.Components[k].Cuts), placements[k], result, weighted);
        }
    }

    /// <summary>Lists the feasibility cuts that take part in a ray.</summary>
    public void ReadRay(SimplexResult result, List<WeightedCut> weighted)
    {
        foreach (var held in bundle.Feasibility.Cuts)
        {
            if (result.UnboundedRay(held.Column!.Variable) is > 0 and var weight)
                weighted.Add(new WeightedCut(held.Cut, weight));
        }
    }

    /// <summary>The key gets what the other cuts leave of the component's weight.</summary>
    private void ReadComponent(
        ReadOnlySpan<HeldCut> cuts, in Placement placement, SimplexResult result, List<WeightedCut> weighted)
    {
        var (key, total, others) = (placement.Key!, placement.Weight, 0.0);
        foreach (var held in cuts)
        {
            held.Weight = held == key ? 0 : WeightOf(held, result);
            others += held.Weight;
        }

        // Within its tolerance the simplex may pass the total, which the proof of the bound must not.
        var isFull = others > total * (1 - precision.SameNumber);
        foreach (var held in cuts)
        {
            if (held != key)
                Record(held, isFull ? held.Weight * total / others : held.Weight, IsBasic(held), weighted);
        }
        Record(key, isFull ? 0 : total - others, !isFull || IsKeyBasic(cuts, placement), weighted);
    }

    /// <summary>A key has no column. The slack of its row stands for it, or else the one other cut's column.</summary>
    private bool IsKeyBasic(ReadOnlySpan<HeldCut> cuts, in Placement placement) => placement.Row is { } row
        ? solver.GetBasisStatus(row) == BasisStatus.Basic
        : cuts.Length == 1 || IsBasic(cuts[0] == placement.Key ? cuts[1] : cuts[0]);

    private static double WeightOf(HeldCut held, SimplexResult result) =>
        Math.Max(0, held.Column!.Unit * result.Value(held.Column.Variable));

    private void Record(HeldCut held, double weight, bool isBasic, List<WeightedCut> weighted)
    {
        held.Weight = weight;
        if (weight > 0)
            weighted.Add(new WeightedCut(held.Cut, weight));
        if (weight > 0 || isBasic)
            held.LastUsed = bundle.Round;
    }

    private bool IsBasic(HeldCut held) =>
        held.Column is { } column && solver.GetBasisStatus(column.Variable) == BasisStatus.Basic;

    private void Place(ComponentModel model, double weight, ref Placement placement)
    {
        var cuts = CollectionsMarshal.AsSpan(model.Cuts);
        model.HasChanged = false;
        if (ChooseKey(model, placement.Key) is var key && key != placement.Key)
            Rekey(model, key, weight, ref placement);
        if (placement.Weight != weight)
            Reweigh(cuts, weight, ref placement);

        if (cuts.Length > 2 && placement.Row is null)
            placement.Row = AddRow(cuts, weight);
        else if (cuts.Length <= 2 && placement.Row is { } row && solver.GetBasisStatus(row) == BasisStatus.Basic)
            RemoveRow(ref placement);

        foreach (var held in cuts)
        {
            if (held != placement.Key)
                held.Column ??= AddColumn(held, placement);
        }
    }

    /// <summary>
    /// The key stays until it is idle, and then the heaviest cut takes over. But the other cuts would lose their digits
    /// as differences from a huge one, such as that of a penalty, so strict precision takes one of the smallest.
    /// </summary>
    private HeldCut? ChooseKey(ComponentModel model, HeldCut? key)
    {
        if (precision.IsStrict)
        {
            var smallest = model.Cuts.MinBy(SizeOf);
            return key is { IsDropped: false } && SizeOf(key) <= LargestKey * SizeOf(smallest!) ? key : smallest;
        }

        if (key is { IsDropped: false } && (key.Weight != 0 || key.LastUsed >= bundle.Round))
            return key;

        var heaviest = model.Cuts.Count == 0 ? null : model.Support ?? model.Cuts[0];
        foreach (var held in model.Cuts)
            heaviest = held.Weight > heaviest!.Weight ? held : heaviest;
        return heaviest;
    }

    private double SizeOf(HeldCut held) =>
        held.Cut.Function.MagnitudeAt(rows.Anchor) + VectorKernels.MaxMagnitude(held.Cut.Slope);

    /// <summary>A cut far steeper than the key takes a tiny weight, beyond what scaling evens out.</summary>
    private LocalColumn AddColumn(HeldCut held, in Placement placement)
    {
        var steepness = precision.IsStrict ? VectorKernels.MaxMagnitude(held.Cut.Slope) / SteepestColumn : 0;
        var unit = steepness > 1 ? Math.ScaleB(1, -Math.ILogB(steepness)) : 1;
        return rows.AddColumn(held.Cut, placement.Key!.Cut, 0, placement.Weight, placement.Row, unit);
    }

    /// <summary>Makes another cut the key. The same cuts stay basic, so the solution does not change.</summary>
    private void Rekey(ComponentModel model, HeldCut? key, double weight, ref Placement placement)
    {
        // The slack of the row stands for the key, and the new key's column takes the old slack's place.
        var oldKeyIsBasic = placement.Row is not { } oldRow || solver.GetBasisStatus(oldRow) == BasisStatus.Basic;
        var newKeyIsBasic = key is not null && IsBasic(key);
        var basic = new List<HeldCut>();
        foreach (var held in model.Cuts)
        {
            if (held != key && (held == placement.Key ? oldKeyIsBasic && newKeyIsBasic : IsBasic(held)))
                basic.Add(held);
            RemoveColumn(held);
        }
        if (!oldKeyIsBasic && !newKeyIsBasic && basic.Count > 0)
            basic.RemoveAt(0);

        RemoveRow(ref placement);
        placement = new Placement(key, model.Cuts.Count > 2 ? AddRow([], weight) : null, weight);
        foreach (var held in basic)
        {
            held.Column = AddColumn(held, placement);
            solver.SetBasisStatus(held.Column.Variable, BasisStatus.Basic);
        }
    }

    private void Reweigh(ReadOnlySpan<HeldCut> cuts, double weight, ref Placement placement)
    {
        placement.Weight = weight;
        if (placement.Row is { } row)
            program.SetUpper(row, weight);
        foreach (var held in cuts)
        {
            if (held.Column is { } column)
                program.SetUpper(column.Variable, weight / column.Unit);
        }
    }

    /// <summary>Adds the row of a component that has had one column at most.</summary>
    private Constraint AddRow(ReadOnlySpan<HeldCut> cuts, double weight)
    {
        foreach (var held in cuts)
        {
            if (held.Column is { } column)
                return program.AddConstraint(double.NegativeInfinity, weight, [column.Variable], [column.Unit]);
        }
        return program.AddConstraint(double.NegativeInfinity, weight);
    }

    private void RemoveRow(ref Placement placement)
    {
        if (placement.Row is { } row)
            program.Remove(row);
        placement.Row = null;
    }

    private void RemoveColumn(HeldCut held)
    {
        if (held.Column is { } column)
            rows.Remove(column);
        held.Column = null;
    }

    private record struct Placement(HeldCut? Key, Constraint? Row, double Weight);
}
