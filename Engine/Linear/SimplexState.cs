namespace Boxstep;

/// <summary>
/// A basis from which a <see cref="SimplexSolver"/> can go on. It holds no data of the program, and serves any number
/// of solvers at once, unless it is handed to <see cref="SimplexSolver.SaveState(SimplexState)"/> to be overwritten.
/// </summary>
public sealed class SimplexState
{
    private BasisStatus[] statuses = [];
    private int count;

    internal SimplexState()
    {
    }

    /// <summary>Which status is whose; null if the solver had no basis yet.</summary>
    internal StateLayout? Layout { get; private set; }

    internal ReadOnlySpan<BasisStatus> Statuses => statuses.AsSpan(0, count);

    internal void Fill(StateLayout? layout, ReadOnlySpan<BasisStatus> source)
    {
        Layout = layout;
        Growth.Ensure(ref statuses, count = source.Length);
        source.CopyTo(statuses);
    }
}
