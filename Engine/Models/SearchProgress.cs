namespace Boxstep;

/// <summary>
/// Tells the state of a minimising search as that of one rising Lagrangian, with the incumbent as its bound.
/// </summary>
internal sealed class SearchProgress(IProgress<BoxstepProgress> target, Func<BoxstepStatistics> work)
    : IProgress<BranchAndBoundProgress>
{
    public static SearchProgress? For(IProgress<BoxstepProgress>? target, Func<BoxstepStatistics> work) =>
        target is null ? null : new(target, work);

    public void Report(BranchAndBoundProgress value) => target.Report(new BoxstepProgress
    {
        Value = value.Bound,
        CenterValue = value.Bound,
        Bound = value.Objective,
        OracleCalls = work().OracleCalls,
        Boxes = work().Boxes,
    });
}
