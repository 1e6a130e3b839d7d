namespace Boxstep;

/// <summary>Chooses the masters of a solve, in the order in which they take over from one another.</summary>
internal sealed class MasterChoice(MasterContext context)
{
    /// <summary>In fewer coordinates the box needs hardly more calls, and it ends on a vertex.</summary>
    private const int FewestForProximal = 10;

    /// <summary>From so many coordinates on, sweeps save more than they cost.</summary>
    private const int FewestForSweeps = 50;

    /// <summary>From so many components on, most of their cuts would only pass through the active set.</summary>
    private const int ManyComponents = 16;

    /// <summary>From so many components on, the box's sparse program is quicker than the dense active set.</summary>
    private const int TooManyComponents = 400;

    /// <summary>The same holds if many components, times the coordinates, are more than this.</summary>
    private const long MostEntries = 500_000;

    private readonly BoxstepProblem problem = context.Problem;
    private readonly BoxstepOptions options = context.Options;
    private readonly int components = context.Model.Bundle.Components.Length;

    /// <summary>The master that comes last.</summary>
    public BoxMaster Boxes { get; } = new(context);

    private bool IsAutomatic => options is { Master: BoxstepMaster.Automatic, FixedBox: null, SubgradientStart: null };

    private bool TakesProximalSteps => options.FixedBox is null && components > 0 &&
        (options.Master == BoxstepMaster.Proximal || (IsAutomatic && !NeedsBoxes && HasSizeForProximal));

    /// <summary>Whether an option is one of the box's, or the last solve has left the box a basis.</summary>
    private bool NeedsBoxes => options.LineSearch || options.CutRetention != CutRetention.Aging ||
        options.StartsStrict || context.Model is { HasBasis: true, LastStep: null };

    private bool HasSizeForProximal => problem.Dimension >= FewestForProximal && components < TooManyComponents &&
        (components < ManyComponents || (long)components * problem.Dimension <= MostEntries);

    /// <summary>Rough steps, then proximal ones; then the boxes, and again with a remedy after each stall.</summary>
    /// <param name="isResumed">Whether the solve has taken steps before, and its problem has grown since.</param>
    public IEnumerable<IMaster> Masters(bool isResumed)
    {
        var takesProximalSteps = TakesProximalSteps;
        if (!isResumed && context.Evaluation.IsFeasible && RoughMaster(takesProximalSteps) is { } rough)
            yield return rough;
        if (takesProximalSteps && !context.State.HasPoint)
            yield return new BoxMaster(context) { EndsInY = true };
        if (takesProximalSteps && context.State.HasPoint)
            yield return new ProximalMaster(context);

        var remedies = new Remedies(context.Model, context.Evaluation, context.State);
        do
        {
            yield return Boxes;
        }
        while (Boxes.Stop == SolveStatus.Stalled && remedies.TryNext());
    }

    /// <summary>The master for a start without pivots, if any.</summary>
    private IMaster? RoughMaster(bool precedesProximalSteps)
    {
        var isCold = !context.Model.HasBasis && context.Model.LastStep is null && options.InitialBox is null;
        var isSplit = components >= (precedesProximalSteps ? ManyComponents : 2);
        var isLarge = isSplit && problem.Dimension >= FewestForSweeps;
        var sweeps = new SubgradientStart { Schedule = SubgradientSchedule.Proximal };
        return (options.SubgradientStart ?? (IsAutomatic && isCold && isLarge ? sweeps : null)) switch
        {
            null or { Steps: 0 } => null,
            { Schedule: SubgradientSchedule.Proximal } when !problem.Parts.All(part => part.IsRow) => null,
            { Schedule: SubgradientSchedule.Proximal, Steps: var steps } =>
                new SweepMaster(context, steps) { PrecedesBoxes = !precedesProximalSteps },
            var settings => new SubgradientAscent(context, settings),
        };
    }
}
