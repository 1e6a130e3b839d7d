namespace Boxstep;

/// <summary>
/// The latest edits of a network, so that a solver looks only at what has changed since it last ran. An entry is an
/// arc, or the complement of a node. A solver that has fallen further behind looks at the whole network.
/// </summary>
internal sealed class FlowEditLog
{
    private const int Kept = 1024;
    private readonly int[] entries = new int[Kept];

    /// <summary>The number of edits ever made.</summary>
    public long Count { get; private set; }

    public int this[long edit] => entries[edit & (Kept - 1)];

    public void Add(int entry) => entries[Count++ & (Kept - 1)] = entry;

    public bool ReachesBackTo(long edit) => Count - edit <= Kept;
}
