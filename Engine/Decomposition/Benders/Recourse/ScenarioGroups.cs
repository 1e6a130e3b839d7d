namespace Boxstep;

/// <summary>
/// Divides the scenarios into runs, called groups, each of which is one component of the driver's function. The groups
/// are in turn divided into lanes, each of which is one subproblem.
/// </summary>
internal sealed class ScenarioGroups
{
    private const int FewestGroups = 16;
    private const int MostGroups = 300;
    private const int MostLanes = 16;

    /// <summary>Fewer scenarios get half the lanes, since each sets up a solver and bunches only its own.</summary>
    private const int ManyScenarios = 512;

    private readonly (int Group, double Share)[] members;

    public ScenarioGroups(ScenarioSpace space)
    {
        members = new (int, double)[(int)space.Count];
        Count = Math.Min(members.Length, BestCount(space.Layout, members.Length));

        LaneCount = Math.Min(Count, members.Length < ManyScenarios ? MostLanes / 2 : MostLanes);
        Weights = new double[Count];
        for (var group = 0; group < Count; group++)
        {
            for (var s = FirstScenarioOf(group); s < FirstScenarioOf(group + 1); s++)
            {
                members[s] = (group, space.ProbabilityOf(s));
                Weights[group] += members[s].Share;
            }
        }
        foreach (ref var member in members.AsSpan())
            member.Share = member.Share > 0 ? member.Share / Weights[member.Group] : 0;
    }

    public int Count { get; }

    public int LaneCount { get; }

    /// <summary>The probability of each group.</summary>
    public double[] Weights { get; }

    /// <summary>A scenario's group, and its probability given that group.</summary>
    public (int Group, double Share) this[int scenario] => members[scenario];

    public int FirstScenarioOf(int group) => (int)((long)group * members.Length / Count);

    public int FirstGroupOf(int lane) => lane * Count / LaneCount;

    /// <summary>
    /// More groups save passes, and make the local problem dearer. This rule of thumb, fitted to the usual test
    /// problems, gives more where a pass is dear and fewer where x is long.
    /// </summary>
    private static int BestCount(StageLayout layout, int scenarios) => (int)Math.Clamp(
        0.5 * Math.Sqrt(scenarios) * layout.RecourseSize / Math.Max(1, layout.FirstColumns), FewestGroups, MostGroups);
}
