namespace Boxstep;

/// <summary>
/// The paper's steps, for one solve. The method is written as a sequence of points: whoever runs it has each one
/// evaluated and recorded in the state, and stops as soon as the state has a verdict.
/// </summary>
internal sealed class BoxstepMethod(MasterContext context)
{
    private readonly Evaluation evaluation = context.Evaluation;
    private readonly MasterChoice choice = new(context);

    /// <summary>The box, while it is the master.</summary>
    public Box? Box { get; private set; }

    /// <summary>Why the points ran out, if the state has no verdict.</summary>
    public SolveStatus Stop => context.Deadline.HasPassed(out var stop) ? stop : choice.Boxes.Stop;

    /// <param name="start">The first centre; null to go on from the best point, with the cuts that are held.</param>
    public IEnumerable<Evaluation> Points(double[]? start)
    {
        // Step 1: the start is the first centre.
        if (start is not null)
            yield return evaluation.At(start, mayImprove: true);
        var handover = new MasterStart(
            context.Options.InitialBox, start is null ? MissingCuts.None : MissingCuts.OfLastPoint);
        foreach (var master in choice.Masters(isResumed: start is null))
        {
            foreach (var point in master.TakeOver(handover))
                yield return point;
            Box = (master as BoxMaster)?.Box;

            // Steps 2a and 2b: choose the cuts to keep, and maximise their minimum near the centre.
            while (master.Propose() is { } proposal)
            {
                // Step 2c: ask the oracle.
                yield return evaluation.At(proposal, mayImprove: true, master.PredictedGain);

                // Step 2d: add its cuts.
                foreach (var point in master.AddCuts())
                    yield return point;

                // Step 2e: go on around this centre, unless the step is serious.
                var step = master.Judge();
                if (step == StepKind.Last)
                    break;

                // Step 3: move the centre.
                foreach (var point in step == StepKind.Serious ? master.MoveCenter() : [])
                    yield return point;
            }

            if (context.State.Verdict is not null || context.Deadline.HasPassed(out _))
                yield break;
            handover = master.HandOver();
        }
    }
}
