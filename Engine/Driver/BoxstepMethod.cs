namespace Boxstep;

/// <summary>
/// The paper's steps, for one solve. The method is written as a sequence of points: whoever runs it has each one
/// evaluated and recorded in the state, and stops as soon as the state has a verdict.
/// </summary>
internal sealed class BoxstepMethod(
    BoxstepProblem problem, BoxstepOptions options, OuterModel model, Evaluation evaluation, SolveState state,
    Deadline deadline)
{
    /// <summary>From so many coordinates on, proximal steps on a sum of components save more than they cost.</summary>
    private const int ManyCoordinates = 50;

    private static readonly SubgradientStart ProximalStart = new() { Schedule = SubgradientSchedule.Proximal };

    public BoxMaster Boxes { get; } = new(problem, options, model, evaluation, state, deadline);

    public IEnumerable<Evaluation> Points(double[] start)
    {
        // Step 1: the start is the first centre.
        yield return evaluation.At(start, mayImprove: true);
        var handover = new MasterStart(options.InitialBox, MissingCuts.OfLastPoint);
        foreach (var master in Masters())
        {
            foreach (var point in master.TakeOver(handover))
                yield return point;

            // Steps 2a and 2b: choose the cuts to keep, and maximise their minimum near the centre.
            while (master.Propose() is { } proposal)
            {
                // Step 2c: ask the oracle.
                yield return evaluation.At(proposal, mayImprove: true);

                // Step 2d: add its cuts.
                foreach (var point in master.AddCuts())
                    yield return point;

                // Step 2e: go on around this centre, unless the step is serious.
                var step = master.Judge();
                if (step == Step.Last)
                    break;

                // Step 3: move the centre.
                foreach (var point in step == Step.Serious ? master.MoveCenter() : [])
                    yield return point;
            }

            if (state.Verdict is not null)
                yield break;
            handover = master.HandOver();
        }
    }

    /// <summary>Steps without pivots, if any; then the boxes, and again with a remedy after each stall.</summary>
    private IEnumerable<IMaster> Masters()
    {
        if (evaluation.IsFeasible && FirstMaster() is { } first)
            yield return first;

        var remedies = new Remedies(model, evaluation, state);
        do
        {
            yield return Boxes;
        }
        while (Boxes.Stop == SolveStatus.Stalled && remedies.TryNext());
    }

    private IMaster? FirstMaster()
    {
        var isCold = !model.HasBasis && (options.FixedBox ?? options.InitialBox) is null;
        var isLarge = problem.Dimension >= ManyCoordinates && model.Bundle.Components.Length > 1;
        return (options.SubgradientStart ?? (isCold && isLarge ? ProximalStart : null)) switch
        {
            null or { Steps: 0 } => null,
            { Schedule: SubgradientSchedule.Proximal } when problem.Parts.Count > 0 => null,
            { Schedule: SubgradientSchedule.Proximal, Steps: var steps } =>
                new ProximalMaster(problem, options, steps, model, evaluation, state),
            var settings => new SubgradientAscent(problem, options, settings, model, evaluation, state),
        };
    }
}
