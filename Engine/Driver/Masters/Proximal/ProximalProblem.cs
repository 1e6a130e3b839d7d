using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// The maximum of the model less ‖y − centre‖²/2t over the bounds on y, found through its dual by an active-set method
/// that starts from the last weights (Kiwiel, 1994; Frangioni, 1996).
/// </summary>
/// <remarks>
/// The weights of the cuts add up to an aggregate cut with slope G, which gives the point y = centre + t G, in units of
/// the scales and cut off at the bounds. The dual is piecewise quadratic in the weights. A round prices all cuts at y,
/// lets the <see cref="ActiveSet"/> minimise the quadratic piece that holds there, and searches along that change.
/// </remarks>
internal sealed class ProximalProblem(MasterContext context, Bundle bundle)
{
    private const int SpareRounds = 60;
    private const int MostTrials = 40;
    private const int Projections = 3;

    /// <summary>The line search ends where the dual's slope is this share of what it was at the start.</summary>
    private const double FlatShare = 1e-2;

    /// <summary>The weights are good enough when their excess is this share of the gain that they predict.</summary>
    private const double ExcessShare = 0.05;

    private readonly BoxstepProblem problem = context.Problem;
    private readonly CoordinateScales scales = context.Model.Scales;
    private readonly double sign = context.Evaluation.Sign;
    private readonly ActiveSet active = new(context.Problem.Dimension);
    private readonly ExplicitCuts explicitCuts = new(context.Problem);
    private readonly double[] center = new double[context.Problem.Dimension];
    private readonly double[] steps = new double[context.Problem.Dimension];
    private readonly double[] metric = new double[context.Problem.Dimension];
    private readonly double[] slopeChange = new double[context.Problem.Dimension];
    private readonly List<Candidate> candidates = [];
    private readonly List<(HeldCut Held, double Weight)> before = [];
    private readonly HashSet<ComponentModel> listed = [];
    private readonly List<WeightedCut> weights = [];
    private double step;

    /// <summary>The point's worst violation of a row or a feasibility cut, relative to its terms.</summary>
    private double violation;

    public double[] Point { get; } = new double[context.Problem.Dimension];

    /// <summary>The slope G of the aggregate cut.</summary>
    public double[] Slope { get; } = new double[context.Problem.Dimension];

    /// <summary>The aggregate cut at the point.</summary>
    public double Value { get; private set; }

    /// <summary>How far the aggregate cut lies above the model at the point. It is 0 at the optimum.</summary>
    public double Excess { get; private set; }

    /// <summary>Whether the point meets the rows and the feasibility cuts.</summary>
    public bool IsFeasible => violation <= DriverTolerances.ProximalFeasibility;

    /// <summary>The oracle's cuts that have weight.</summary>
    public ReadOnlySpan<WeightedCut> Weights => CollectionsMarshal.AsSpan(weights);

    /// <inheritdoc cref="ExplicitCuts.Amounts"/>
    public ReadOnlySpan<WeightedCut> Terms => explicitCuts.Amounts();

    /// <summary>Forgets the active set, for cuts that have been replaced or come from another master.</summary>
    public void Reset()
    {
        active.Clear();
        foreach (var component in bundle.Components)
            component.Key = null;
        foreach (var held in bundle.All())
            held.IsActive = false;
    }

    /// <summary>Finds the point and the weights, accurately enough for the gain that they predict.</summary>
    /// <param name="from">The centre, which lies in Y.</param>
    /// <param name="centerValue">The value there.</param>
    /// <param name="t">The inverse weight of the quadratic term.</param>
    /// <returns>False if a component has no cut, or the numbers have overflowed.</returns>
    public bool TrySolve(ReadOnlySpan<double> from, double centerValue, double t)
    {
        from.CopyTo(center);
        step = t;
        for (var i = 0; i < steps.Length; i++)
            steps[i] = t * scales[i] * scales[i];
        if (!explicitCuts.TryPrepare(center) || !bundle.IsComplete)
            return false;
        SumSlopes();

        // A round lets in one cut of each component, and a new t may need many new cuts.
        var mostRounds = SpareRounds + Math.Min(bundle.Count, Point.Length);
        for (var round = 0; ; round++)
        {
            // A point outside a row has too high a value, so rounds go on while they halve the violation.
            var earlier = round == 0 ? double.PositiveInfinity : violation;
            Price();
            var meetsRows = violation <= DriverTolerances.SumError || (IsFeasible && violation > earlier / 2);
            var isAccurate = meetsRows && Excess <= ExcessShare * (Value - centerValue);
            var mustStop = round == mostRounds || context.PivotsLeft <= 0 || context.Deadline.HasPassed(out _);
            if (isAccurate || mustStop || !double.IsFinite(Value) || !TryImprove())
                break;
        }

        if (violation > 0 && IsFeasible)
            ProjectOntoRows();
        ListWeights();
        return double.IsFinite(Value);
    }

    /// <summary>
    /// A long step magnifies the rounding error of G, which may leave the point just outside a row. A few projections
    /// bring it back (Kaczmarz, 1937).
    /// </summary>
    private void ProjectOntoRows()
    {
        var limits = explicitCuts.Terms.Where(term => double.IsPositiveInfinity(term.Upper)).Select(term => term.Held)
            .Concat(bundle.Feasibility.Cuts);
        for (var pass = 0; pass < Projections; pass++)
        {
            foreach (var held in limits)
                Project(held.Cut.Function);
        }
    }

    private void Project(Affine limit)
    {
        var (value, square) = (limit.ValueAt(Point), 0.0);
        for (var e = 0; value < 0 && e < limit.Slope.Length; e++)
            square += metric[limit.Coordinates[e]] * limit.Slope[e] * limit.Slope[e];
        for (var e = 0; square > 0 && e < limit.Slope.Length; e++)
        {
            var i = limit.Coordinates[e];
            var move = -value / square * metric[i] * limit.Sign * limit.Slope[e];
            Point[i] = Math.Clamp(Point[i] + move, problem.Lower[i], problem.Upper[i]);
        }
    }

    /// <summary>Gives each component its weight in full, and computes G afresh.</summary>
    private void SumSlopes()
    {
        for (var i = 0; i < Slope.Length; i++)
            Slope[i] = sign * problem.Linear[i];
        for (var k = 0; k < bundle.Components.Length; k++)
            SumSlopes(bundle.Components[k], bundle.Weights[k]);
        foreach (var program in explicitCuts.Programs)
            SumSlopes(program, 1);
        foreach (var held in bundle.Feasibility.Cuts)
            held.AddSlopeTo(Slope, held.Weight);
        foreach (var (held, _, _) in explicitCuts.Terms)
            held.AddSlopeTo(Slope, held.Weight);
    }

    private void SumSlopes(ComponentModel component, double weight)
    {
        var heaviest = component.ScaleWeights(weight, component.Key ?? component.Support ?? component.Cuts[0]);
        component.Key ??= heaviest;
        foreach (var held in CollectionsMarshal.AsSpan(component.Cuts))
        {
            held.Spread(Point.Length);
            if (held.Weight != 0)
                held.AddSlopeTo(Slope, held.Weight);
        }
    }

    /// <summary>Finds the point, the cuts' values there, and those that should join the active set.</summary>
    private void Price()
    {
        var (lower, upper) = (problem.Lower, problem.Upper);
        (Value, Excess, violation) = (sign * problem.Constant + explicitCuts.Constant, 0, 0);
        var linear = 0.0;
        for (var i = 0; i < Point.Length; i++)
        {
            var pulled = center[i] + steps[i] * Slope[i];
            Point[i] = Branchless.Min(Branchless.Max(pulled, lower[i]), upper[i]);
            metric[i] = Branchless.When(pulled > lower[i] & pulled < upper[i], scales[i] * scales[i]);
            linear += problem.Linear[i] * Point[i];
        }

        Value += sign * linear;
        candidates.Clear();
        foreach (var component in bundle.Components)
            Price(component);
        if (!explicitCuts.AddCutsAt(Point))
            violation = double.PositiveInfinity;
        foreach (var program in explicitCuts.Programs)
            Price(program);
        foreach (var held in bundle.Feasibility.Cuts)
            Price(held, 0, double.PositiveInfinity);
        foreach (var (held, least, most) in explicitCuts.Terms)
            Price(held, least, most);
    }

    private void Price(ComponentModel component)
    {
        var cuts = CollectionsMarshal.AsSpan(component.Cuts);
        var lowest = component.Key!;
        foreach (var held in cuts)
            held.Value = held.ValueAt(Point);
        foreach (var held in cuts)
            lowest = held.Value < lowest.Value ? held : lowest;
        foreach (var held in cuts)
        {
            Value += held.Weight * held.Value;
            Excess += held.Weight * (held.Value - lowest.Value);
            if ((held.Weight > 0 || held == lowest) && !held.IsActive && held != component.Key)
                candidates.Add(new(held, component, 0, double.PositiveInfinity));
        }
    }

    /// <summary>Prices a cut whose weight has only its own bounds. Without an upper one it is a constraint.</summary>
    private void Price(HeldCut held, double lower, double upper)
    {
        var value = held.Value = held.ValueAt(Point);
        var best = value > 0 ? lower : upper;
        Value += held.Weight * value;
        var wantsToMove = best != held.Weight && value != 0;
        if (double.IsInfinity(best))
        {
            var share = value == 0 ? 0 : Math.Abs(value) / held.Cut.Function.MagnitudeAt(Point);
            (wantsToMove, violation) = (share > DriverTolerances.SumError, Math.Max(violation, share));
        }
        else
        {
            Excess += (held.Weight - best) * value;
        }

        if (!held.IsActive && (wantsToMove || (held.Weight > lower && held.Weight < upper && value != 0)))
            candidates.Add(new(held, null, lower, upper));
    }

    /// <returns>False if the weights did not move downhill.</returns>
    private bool TryImprove()
    {
        var exchanges = active.Exchanges;
        active.SetMetric(metric, scales.Values);
        foreach (var (held, component, lower, upper) in candidates)
            active.Add(held, component, lower, upper, scales.Values);

        before.Clear();
        listed.Clear();
        foreach (var (held, component, _, _, _) in active.Members)
        {
            before.Add((held, held.Weight));
            if (component is { Key: { } key } && listed.Add(component))
                before.Add((key, key.Weight));
        }

        var descent = active.Descend(step);
        context.Model.CountPivots(active.Exchanges - exchanges);
        Array.Clear(slopeChange);
        foreach (var (held, weight) in before)
        {
            if (held.Weight != weight)
                held.AddSlopeTo(slopeChange, held.Weight - weight);
        }

        var share = descent > 0 ? SearchLine(descent) : 0;
        VectorKernels.AddMultiple(Slope, slopeChange, share);
        foreach (var (held, weight) in share < 1 ? before : [])
            held.Weight = weight + share * (held.Weight - weight);
        return share > 0;
    }

    /// <summary>
    /// The share of the change at which the dual is least. It is less than 1 when coordinates leave their bounds.
    /// </summary>
    /// <param name="descent">How fast the dual falls at the start.</param>
    private double SearchLine(double descent)
    {
        var (low, high, share) = (0.0, 1.0, 1.0);
        for (var trial = 0; trial < MostTrials; trial++)
        {
            var (growth, curvature) = GrowthAt(share);
            if (Math.Abs(growth - descent) <= FlatShare * descent || (share == 1 && growth < descent))
                return share;

            // Newton's step is exact within a piece.
            (low, high) = growth < descent ? (share, high) : (low, share);
            var next = share - (growth - descent) / curvature;
            share = next > low && next < high ? next : (low + high) / 2;
        }

        return low;
    }

    /// <summary>The growth of the dual's slope along the change, a share of the way, and its rate there.</summary>
    private (double Growth, double Curvature) GrowthAt(double share)
    {
        var (lower, upper, growth, curvature) = (problem.Lower, problem.Upper, 0.0, 0.0);
        for (var i = 0; i < Point.Length; i++)
        {
            var pulled = center[i] + steps[i] * (Slope[i] + share * slopeChange[i]);
            var y = Branchless.Min(Branchless.Max(pulled, lower[i]), upper[i]);
            growth += slopeChange[i] * (y - Point[i]);
            curvature += Branchless.When(y == pulled, steps[i] * slopeChange[i] * slopeChange[i]);
        }

        return (growth, curvature);
    }

    /// <summary>Also marks the cuts in use, so that they stay in the bundle.</summary>
    private void ListWeights()
    {
        weights.Clear();
        ListWeights(bundle.Feasibility);
        foreach (var component in bundle.Components)
            ListWeights(component);
    }

    private void ListWeights(ComponentModel component)
    {
        foreach (var held in CollectionsMarshal.AsSpan(component.Cuts))
        {
            if (held.Weight > 0)
                weights.Add(new WeightedCut(held.Cut, held.Weight));
            if (held.Weight > 0 || held.IsActive || held == component.Key)
                held.LastUsed = bundle.Round;
        }
    }

    private readonly record struct Candidate(HeldCut Held, ComponentModel? Component, double Lower, double Upper);
}
