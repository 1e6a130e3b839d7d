using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Boxstep;

/// <summary>The cuts that are held: the paper's sets K̄, one for each component, and J̄.</summary>
internal sealed class Bundle
{
    /// <summary>
    /// The least number of supports that one round may add; otherwise, one per coordinate that is off its bounds.
    /// </summary>
    private const int DeepestCuts = 500;

    /// <summary>Supports that together tighten the model by less than this share of the gap cannot matter.</summary>
    private const double NegligibleShare = 1e-3;

    /// <summary>Lets in the supports that tie with the last of the deepest.</summary>
    private const double JustBelow = 0.999;

    private readonly double[] bestPoint;
    private double bestValue;

    public Bundle(int dimension, double[] weights)
    {
        bestPoint = new double[dimension];
        Weights = weights;
        Components = new ComponentModel[weights.Length];
        for (var k = 0; k < weights.Length; k++)
            Components[k] = new ComponentModel();
        ForgetValues();
    }

    public double[] Weights { get; }

    public ComponentModel[] Components { get; }

    public ComponentModel Feasibility { get; } = new();

    /// <summary>The dropped cuts whose columns the local problem has yet to remove.</summary>
    public List<HeldCut> Dropped { get; } = [];

    /// <summary>The number of times that the cuts were weighed; the clock by which cuts age.</summary>
    public long Round { get; set; }

    public int Count { get; private set; }

    /// <summary>How many cuts were ever added.</summary>
    public long Added { get; private set; }

    /// <summary>Whether every component has a cut, so that the model is finite.</summary>
    public bool IsComplete => Array.TrueForAll(Components, component => component.Cuts.Count > 0);

    /// <summary>Another bundle with the same cuts and weights.</summary>
    public Bundle Copy() => Copy(bestPoint.Length, cut => cut);

    /// <summary>A bundle with what a function makes of each cut, unless that is null, and the same weights.</summary>
    public Bundle Copy(int dimension, Func<Cut, Cut?> convert)
    {
        var copy = new Bundle(dimension, Weights) { Round = Round, Added = Added };
        foreach (var (from, to) in Components.Zip(copy.Components).Append((Feasibility, copy.Feasibility)))
        {
            foreach (var held in from.Cuts)
            {
                if (convert(held.Cut) is { } cut)
                    to.Cuts.Add(new HeldCut(cut) { Weight = held.Weight, LastUsed = held.LastUsed });
            }

            to.HasChanged = true;
            copy.Count += to.Cuts.Count;
        }

        return copy;
    }

    /// <summary>Each cut with its weight, and the rounds since it was last used.</summary>
    public (Cut Cut, double Weight, int Age)[] Save() =>
        [.. All().Select(held => (held.Cut, held.Weight, (int)Math.Clamp(Round - held.LastUsed, 0, int.MaxValue - 1)))];

    /// <summary>Fills an empty bundle with saved cuts.</summary>
    public void Restore((Cut Cut, double Weight, int Age)[] cuts)
    {
        (Round, Count) = (cuts.Select(saved => saved.Age).DefaultIfEmpty().Max(), cuts.Length);
        foreach (var (cut, weight, age) in cuts)
        {
            var model = cut.Component == Cut.Feasibility ? Feasibility : Components[cut.Component];
            model.Cuts.Add(new HeldCut(cut) { Weight = weight, LastUsed = Round - age });
            model.HasChanged = true;
        }
    }

    /// <summary>Forgets what the function was worth, since it may have changed. The cuts stay.</summary>
    public void ForgetValues()
    {
        bestValue = double.NegativeInfinity;
        foreach (var component in Components)
            component.Support = null;
    }

    /// <summary>Forgets the cuts' columns, for a local problem that is built anew.</summary>
    public void ForgetColumns()
    {
        Dropped.Clear();
        foreach (var held in All())
            held.Column = null;
        foreach (var component in Components)
            component.HasChanged = true;
    }

    /// <summary>Steps 2c and 2d: takes over the cuts of an evaluation that say something new.</summary>
    /// <param name="evaluation">The cuts.</param>
    /// <param name="options">The tolerances.</param>
    /// <param name="admission">Which supports count as new.</param>
    /// <returns>Whether any of them cuts off the model at that point.</returns>
    /// <exception cref="InvalidOperationException">A cut and a value contradict each other.</exception>
    public bool Admit(Evaluation evaluation, BoxstepOptions options, Admission admission)
    {
        EvaluateAt(evaluation.Point, Feasibility);
        for (var k = 0; k < Components.Length; k++)
        {
            var (tightest, value) = (EvaluateAt(evaluation.Point, Components[k]), evaluation.SureValues[k]);
            if (evaluation.IsFeasible && tightest is not null && value - tightest.Value > options.OracleTolerance)
                CheckSupport(tightest.Cut, evaluation.Point, value, evaluation.SupportOf(k), options);
        }

        var negligible = admission switch
        {
            Admission.Deepest => Math.Max(NegligibleDepth(evaluation, options), LeastAmongDeepest(evaluation)),
            Admission.Deep => NegligibleDepth(evaluation, options),
            _ => 0,
        };
        var refined = false;
        for (var b = 0; b < evaluation.Batches.Length; b++)
        {
            var batch = evaluation.Batches[b];
            for (var e = 0; e < batch.Entries.Length; e++)
            {
                ref readonly var entry = ref batch.Entries[e];
                var (k, tightens) = (entry.Component, Tightens(entry, negligible));
                var model = k == Cut.Feasibility ? Feasibility : Components[k];
                var isIdleSupport = !tightens && k != Cut.Feasibility && evaluation.IsSupport(k, b, e);
                if (isIdleSupport || Holds(model, batch, entry, evaluation.Precision))
                    continue;
                Add(model, batch.Keep(entry), entry.Value, options);
                refined |= tightens;
            }
        }

        if (evaluation.Value > bestValue)
            RememberAsBest(evaluation);
        return refined;
    }

    /// <summary>Drops the cuts that match, but for the supports at the best point.</summary>
    public void Drop(Predicate<HeldCut> match)
    {
        Drop(Feasibility, match);
        foreach (var component in Components)
            Drop(component, match);
    }

    public void DropUnusedSince(long round) => Drop(held => held.LastUsed < round);

    /// <summary>Replaces some cuts of a component by their aggregate.</summary>
    public void Replace(ComponentModel model, HashSet<HeldCut> merged, HeldCut aggregate)
    {
        Drop(model, merged.Contains);
        model.Cuts.Add(aggregate);
        Count++;
    }

    /// <summary>Every cut, by component.</summary>
    public IEnumerable<HeldCut> All() => Components.Append(Feasibility).SelectMany(model => model.Cuts);

    private void Drop(ComponentModel model, Predicate<HeldCut> match)
    {
        var cuts = CollectionsMarshal.AsSpan(model.Cuts);
        var kept = 0;
        foreach (var held in cuts)
        {
            if (held != model.Support && match(held))
            {
                held.IsDropped = model.HasChanged = true;
                Count--;
                if (held.Column is not null)
                    Dropped.Add(held);
            }
            else if (cuts[kept++] != held)
            {
                cuts[kept - 1] = held;
            }
        }
        CollectionsMarshal.SetCount(model.Cuts, kept);
    }

    /// <summary>Whether a cut excludes the point just evaluated, or lowers the model there by enough.</summary>
    private bool Tightens(in CutBatch.Entry entry, double negligible)
    {
        if (entry.Component == Cut.Feasibility)
            return entry.Value < 0;
        return Components[entry.Component].Tightest is not { } tightest ||
            (tightest.Value - entry.Value) * Weights[entry.Component] > negligible;
    }

    /// <summary>
    /// Just below what the deepest few supports tighten the model by. When thousands of components are tied at the
    /// same few kinks, some of their cuts pin y to the kinks, and the others would only be pivoted in and out.
    /// </summary>
    private double LeastAmongDeepest(Evaluation evaluation)
    {
        if (Components.Length <= DeepestCuts || !evaluation.IsFeasible)
            return 0;
        var most = Math.Max(DeepestCuts, evaluation.CountOffBounds());
        if (Components.Length <= most)
            return 0;
        var (depths, unused) = (new double[Components.Length], new int[Components.Length]);
        for (var k = 0; k < depths.Length; k++)
            depths[k] = Weights[k] * (evaluation.ComponentValues[k] - Components[k].Tightest?.Value) ?? 0;
        Selection.Smallest(depths, unused, most);
        return -JustBelow * depths[most - 1];
    }

    private double NegligibleDepth(Evaluation evaluation, BoxstepOptions options) =>
        evaluation.IsFeasible ? NegligibleShare * options.StepGapAt(evaluation.Value) / Components.Length : 0;

    private static HeldCut? EvaluateAt(ReadOnlySpan<double> point, ComponentModel model)
    {
        HeldCut? tightest = null;
        foreach (var held in CollectionsMarshal.AsSpan(model.Cuts))
        {
            held.Value = held.ValueAt(point);
            if (tightest is null || held.Value < tightest.Value)
                tightest = held;
        }
        return model.Tightest = tightest;
    }

    private static bool Holds(ComponentModel model, CutBatch batch, in CutBatch.Entry entry, Precision precision)
    {
        var rounding = precision.SameNumber * (Math.Abs(entry.Constant) + Math.Abs(entry.Value));
        foreach (var held in CollectionsMarshal.AsSpan(model.Cuts))
        {
            // A support whose huge terms cancel is held with a margin, so then only its constant comes again.
            var function = held.Cut.Function;
            var isLevel = Math.Abs(held.Value - entry.Value) <= rounding || function.Constant == entry.Constant;
            if (isLevel && function.HasSlopeOf(batch.FunctionOf(entry), precision))
                return true;
        }
        return false;
    }

    private void Add(ComponentModel model, Cut cut, double value, BoxstepOptions options)
    {
        if (model.Support is not null)
            CheckSupport(cut, bestPoint, model.BestValue, model.Support.Cut.Function, options);
        var held = new HeldCut(cut) { Value = value, LastUsed = Round };
        model.Cuts.Add(held);
        model.HasChanged = true;
        if (model.Tightest is null || value < model.Tightest.Value)
            model.Tightest = held;
        Count++;
        Added++;
    }

    private void RememberAsBest(Evaluation evaluation)
    {
        bestValue = evaluation.Value;
        evaluation.Point.CopyTo(bestPoint, 0);
        for (var k = 0; k < Components.Length; k++)
        {
            var model = Components[k];
            model.Support = model.Tightest;
            model.BestValue = Math.Min(evaluation.SureValues[k], model.Tightest?.Value ?? double.PositiveInfinity);
        }
    }

    /// <summary>
    /// Refuses a cut that passes below a value. The value came from the cut <paramref name="source"/>, and may be
    /// what rounding left of its far larger terms.
    /// </summary>
    private static void CheckSupport(
        Cut cut, ReadOnlySpan<double> point, double value, Affine source, BoxstepOptions options)
    {
        var cutValue = cut.Function.ValueAt(point);
        if (value - cutValue <= options.OracleTolerance)
            return;
        var allowed = options.OracleTolerance * (Math.Abs(value) + cut.Function.MagnitudeAt(point));
        if (value - cutValue <= allowed + DriverTolerances.SameNumber * source.MagnitudeAt(point))
            return;
        var (side, shape) = cut.Sign > 0 ? ("at most", "concave") : ("at least", "convex");
        throw new InvalidOperationException(
            Invariant($"The oracle contradicts itself: it gave component {cut.Component} the value ") +
            Invariant($"{cut.Sign * value} at a point where one of its supports says that it is ") +
            Invariant($"{side} {cut.Sign * cutValue}. ") +
            $"Either the component is not {shape}, or a slope is wrong, or a kept cut no longer holds, " +
            "or an answer that was not exact was not marked with MarkInexact.");
    }
}

/// <summary>Which of the supports that lower the model at their point the bundle takes.</summary>
internal enum Admission
{
    /// <summary>The deepest few, since each may cost pivots.</summary>
    Deepest,

    /// <summary>Those that can matter at the gap.</summary>
    Deep,

    All,
}
