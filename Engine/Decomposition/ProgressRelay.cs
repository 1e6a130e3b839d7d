namespace Boxstep;

/// <summary>Puts the progress of the driver or of a search in a model's terms. No listener gives no relay.</summary>
internal static class ProgressRelay
{
    /// <summary>For a driver whose function is the model's objective.</summary>
    public static IProgress<BoxstepProgress>? OfPrimal(IProgress<ModelProgress>? listener) =>
        To(listener, (BoxstepProgress state) => Translate(state, objective: state.Value, bound: state.Bound));

    /// <summary>For a Lagrangian, whose value bounds the objective and whose bound is a solution's.</summary>
    public static IProgress<BoxstepProgress>? OfDual(IProgress<ModelProgress>? listener) =>
        To(listener, (BoxstepProgress state) => Translate(state, objective: state.Bound, bound: state.Value));

    public static IProgress<BranchAndBoundProgress>? OfSearch(
        IProgress<ModelProgress>? listener, Func<BoxstepStatistics> work) =>
        To(listener, (BranchAndBoundProgress state) => new ModelProgress
        {
            Objective = state.Objective,
            Bound = state.Bound,
            CenterValue = state.Bound,
            OracleCalls = work().OracleCalls,
            Boxes = work().Boxes,
            Nodes = state.Nodes,
        });

    public static IProgress<T>? To<T, TSeen>(IProgress<TSeen>? listener, Func<T, TSeen> translate) =>
        listener is null ? null : new Relay<T, TSeen>(listener, translate);

    public static ModelProgress Translate(BoxstepProgress state, double objective, double bound) => new()
    {
        Objective = objective,
        Bound = bound,
        CenterValue = state.CenterValue,
        BoxSize = state.BoxSize,
        OracleCalls = state.OracleCalls,
        Boxes = state.Boxes,
    };

    private sealed class Relay<T, TSeen>(IProgress<TSeen> listener, Func<T, TSeen> translate) : IProgress<T>
    {
        public void Report(T value) => listener.Report(translate(value));
    }
}
