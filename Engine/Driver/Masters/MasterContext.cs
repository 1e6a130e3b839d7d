namespace Boxstep;

/// <summary>What the masters of one solve share.</summary>
internal sealed record MasterContext(
    BoxstepProblem Problem, BoxstepOptions Options, OuterModel Model, Evaluation Evaluation, SolveState State,
    Deadline Deadline)
{
    /// <summary>The model's count of pivots at which the solve has to stop, if any.</summary>
    public long? LastPivot { get; init; } = Model.Pivots + Options.PivotLimit;

    public long? PivotsLeft => LastPivot - Model.Pivots;
}
