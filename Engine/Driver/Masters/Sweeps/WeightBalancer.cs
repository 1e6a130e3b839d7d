using System.Runtime.InteropServices;
using static Boxstep.CutDifferences;

namespace Boxstep;

/// <summary>Climbs the model without pivots, by shifting weight between the cuts of each component.</summary>
/// <remarks>
/// The weights λ of (3.6) give a slope G = c + Σ λₖgᵏ, which pulls the point to y = centre + t G, within the
/// bounds. A sweep moves weight from the cuts that are higher at y to the lowest, until they are level: coordinate
/// descent on the dual of the model less ‖y - centre‖²/2t. Each sweep is centred where the last one ended, as in
/// the method of multipliers. A coordinate's step t is divided by the slope that the weights can move on it (Pock and
/// Chambolle, 2011), so that a busy coordinate does not hold back a quiet one.
/// </remarks>
internal sealed class WeightBalancer(BoxstepProblem problem, Bundle bundle, CoordinateScales scales, double sign)
{
    private const int Sweeps = 10;

    /// <summary>A cut keeps its weight if it has less than this share of a component's mean excess.</summary>
    private const double SlightExcess = 0.3;

    /// <summary>The share of a component's weight that counts as ready to move to its other cuts.</summary>
    private const double ReadyShare = 0.1;

    /// <summary>No coordinate counts as having less than this share of the usual movable slope.</summary>
    private const double LeastMovable = 0.2;

    private readonly CutDifferences cuts = new(problem.Dimension);
    private readonly double[] movable = new double[problem.Dimension];
    private readonly double[] steps = new double[problem.Dimension];
    private readonly double[] center = new double[problem.Dimension];

    /// <summary>centre + t G, which may lie outside the bounds.</summary>
    private readonly double[] pulled = new double[problem.Dimension];
    private double constant;

    public double[] Point { get; } = new double[problem.Dimension];

    /// <summary>The slope G of the weighted sum of the cuts.</summary>
    public double[] Slope { get; } = new double[problem.Dimension];

    /// <summary>The weighted sum of the cuts at the point.</summary>
    public double Value { get; private set; }

    /// <summary>By how much the weighted cuts lay above the lowest ones, in the last sweep.</summary>
    public double Excess { get; private set; }

    /// <summary>Finds a point, and gives the cuts their new weights. Every component must have a cut.</summary>
    /// <param name="start">The first centre.</param>
    /// <param name="step">The t of a coordinate with scale 1 and the usual movable slope.</param>
    public void Solve(ReadOnlySpan<double> start, double step)
    {
        Gather();
        ChooseSteps(step);
        start.CopyTo(Point);
        Excess = 0;
        for (var sweep = 0; sweep < (cuts.Count > 0 ? Sweeps : 1); sweep++)
        {
            Recenter();
            (var slight, Excess) = (SlightExcess * Excess / cuts.Count, 0);
            for (var c = 0; c < cuts.Count; c++)
                Balance(cuts[c], slight);
        }

        Value = constant;
        for (var i = 0; i < Point.Length; i++)
        {
            Slope[i] = (pulled[i] - center[i]) / steps[i];
            Value += Slope[i] * Point[i];
        }

        foreach (ref var column in cuts.All)
        {
            Value += (column.Weight - column.Held.Weight) * column.Constant;
            column.Held.Weight = column.Weight;
        }
    }

    /// <summary>
    /// Leaves all but the largest components with one cut each. The sweeps spread weight over every cut that ties,
    /// while a basic solution splits no more components than there are coordinates.
    /// </summary>
    /// <returns>The cuts that are no longer needed.</returns>
    public HashSet<HeldCut> Concentrate(int spared)
    {
        var (sizes, order) = (new double[cuts.Count], new int[cuts.Count]);
        for (var c = 0; c < cuts.Count; c++)
            (sizes[c], order[c]) = (-SizeOf(cuts[c]), c);
        Array.Sort(sizes, order);

        // The large go first, so that the small can make up for their errors.
        var unneeded = new HashSet<HeldCut>();
        foreach (var c in order.Skip(spared))
        {
            var component = cuts[c];
            var kept = 0;
            for (var j = 1; j < component.Length; j++)
            {
                (kept, var emptied) = Merge(ref component[j], ref component[kept]) ? (kept, j) : (j, kept);
                unneeded.Add(component[emptied].Held);
            }
            component[kept].Held.Weight = component[kept].Weight;
        }
        return unneeded;
    }

    private void Gather()
    {
        cuts.Clear();
        constant = sign * problem.Constant;
        for (var i = 0; i < Slope.Length; i++)
            Slope[i] = sign * problem.Linear[i];
        for (var k = 0; k < bundle.Components.Length; k++)
            Gather(bundle.Components[k], bundle.Weights[k]);
    }

    /// <summary>Adds up a component's cuts, with their old weights scaled to its present one.</summary>
    private void Gather(ComponentModel component, double weight)
    {
        var all = CollectionsMarshal.AsSpan(component.Cuts);
        var heaviest = component.ScaleWeights(weight, component.Tightest!);
        foreach (var held in all)
        {
            if (held.Weight == 0)
                continue;
            held.Cut.Function.AddSlopeTo(Slope, held.Weight);
            constant += held.Weight * sign * held.Cut.Constant;
        }
        if (all.Length > 1)
            cuts.Add(all, heaviest);
    }

    private void ChooseSteps(double step)
    {
        Array.Clear(movable);
        for (var c = 0; c < cuts.Count; c++)
        {
            var component = cuts[c];
            var ready = ReadyShare * bundle.Weights[component[0].Held.Cut.Component] / (component.Length - 1);
            foreach (ref var column in component)
            {
                foreach (var (i, g) in cuts.SlopeOf(column))
                    movable.At(i) += Math.Abs(g) * (column.Weight + ready);
            }
        }

        var (logarithms, count) = (0.0, 0);
        for (var i = 0; i < steps.Length; i++)
        {
            if ((movable[i] *= scales[i]) > 0)
                (logarithms, count) = (logarithms + Math.Log(movable[i]), count + 1);
        }
        var usual = Math.Exp(logarithms / count);
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = step * scales[i] * scales[i] / (count > 0 ? movable[i] / usual + LeastMovable : 1);
            (center[i], pulled[i]) = (0, steps[i] * Slope[i]);
        }
    }

    private void Recenter()
    {
        var (lower, upper, point) = (problem.Lower, problem.Upper, Point);
        for (var i = 0; i < point.Length; i++)
        {
            (center[i], pulled[i]) = (point[i], pulled[i] - center[i] + point[i]);
            point[i] = Clamp(pulled[i], lower[i], upper[i]);
        }
    }

    private void Balance(Span<Column> component, double slight)
    {
        var (lowest, least) = (0, double.PositiveInfinity);
        for (var j = 0; j < component.Length; j++)
        {
            if ((component[j].Value = cuts.ValueAt(component[j], Point)) < least)
                (lowest, least) = (j, component[j].Value);
        }

        var hasMoved = false;
        foreach (ref var column in component)
        {
            var excess = column.Weight * (column.Value - least);
            Excess += excess;
            if (!(excess > slight))
                continue;
            var height = hasMoved ? HeightAbove(column, component[lowest]) : column.Value - least;
            if (height > 0)
                Level(ref column, ref component[lowest], height);
            hasMoved = true;
        }
    }

    /// <summary>Shifts weight to a lower cut until the two are level, or a little less if y leaves a bound.</summary>
    private void Level(ref Column from, ref Column to, double height)
    {
        var change = cuts.SlopeBetween(from, to);
        var curvature = Curvature(change);
        var amount = Math.Min(from.Weight, height / curvature);
        var (lower, upper, point) = (problem.Lower, problem.Upper, Point);
        foreach (var (i, g) in change)
        {
            var moves = Clamp(pulled.At(i) + amount * steps.At(i) * g, lower.At(i), upper.At(i)) != point.At(i);
            curvature += Branchless.When(point.At(i) != pulled.At(i) & moves, steps.At(i) * g * g);
        }
        Shift(ref from, ref to, change, Math.Min(amount, height / curvature));
    }

    /// <summary>Gives the weight of two cuts to the one that leaves them nearer to level.</summary>
    /// <returns>Whether that is <paramref name="to"/>.</returns>
    private bool Merge(ref Column from, ref Column to)
    {
        if (from.Weight == 0 || to.Weight == 0)
            return from.Weight == 0;
        var change = cuts.SlopeBetween(from, to);
        var goesForward = HeightAbove(from, to) > Curvature(change) * (from.Weight - to.Weight) / 2;
        Shift(ref from, ref to, change, goesForward ? from.Weight : -to.Weight);
        return goesForward;
    }

    private void Shift(ref Column from, ref Column to, ReadOnlySpan<Entry> change, double amount)
    {
        from.Weight -= amount;
        to.Weight += amount;
        var (lower, upper, point) = (problem.Lower, problem.Upper, Point);
        foreach (var (i, g) in change)
            point.At(i) = Clamp(pulled.At(i) += amount * steps.At(i) * g, lower.At(i), upper.At(i));
    }

    private double HeightAbove(in Column column, in Column other) =>
        cuts.ValueAt(column, Point) - cuts.ValueAt(other, Point);

    /// <summary>How fast two cuts close as weight shifts. A coordinate held by a bound adds nothing.</summary>
    private double Curvature(ReadOnlySpan<Entry> change)
    {
        var curvature = 0.0;
        foreach (var (i, g) in change)
            curvature += Branchless.When(Point.At(i) == pulled.At(i), steps.At(i) * g * g);
        return curvature;
    }

    /// <summary>The slope that a component contributes; 0 if its weight rests on one cut anyway.</summary>
    private static double SizeOf(Span<Column> component)
    {
        var (size, weighted) = (0.0, 0);
        foreach (ref var column in component)
        {
            size += column.Weight * VectorKernels.MaxMagnitude(column.Held.Cut.Slope);
            weighted += Branchless.Count(column.Weight > 0);
        }
        return weighted > 1 ? size : 0;
    }

    private static double Clamp(double y, double lower, double upper) =>
        Branchless.Min(Branchless.Max(y, lower), upper);
}
