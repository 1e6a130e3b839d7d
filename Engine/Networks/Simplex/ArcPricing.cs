using System.Numerics;
using System.Runtime.CompilerServices;
using static Boxstep.PricingKernel;

namespace Boxstep;

/// <summary>
/// Chooses the entering arc of a primal pivot. An arc's slope is its reduced cost times the direction in which it can
/// move, and is negative if it should enter. Each choice prices one more block of about √m arcs (Grigoriadis, 1986),
/// and the runners-up stay on a short list for the next.
/// </summary>
/// <remarks>
/// Every arc of negative slope is on the list, or touches a suspect node, or is among the arcs still to be swept. So
/// after a small change, optimality is proved by looking at the few nodes whose potentials moved.
/// </remarks>
internal sealed class ArcPricing
{
    private readonly (double Slope, int Arc)[] candidates = new (double, int)[8];
    private readonly PricingKernel kernel;
    private readonly TreePotentials potentials;
    private readonly Incidence incidence;
    private readonly int[] tails, suspects;
    private readonly int arcCount, chunkCount, chunksPerBlock, stride;
    private int candidateCount, suspectCount, nextChunk, chunksToSweep;

    public ArcPricing(FlowNetwork network, sbyte[] directions, TreePotentials potentials, Incidence incidence)
    {
        (tails, arcCount, this.potentials, this.incidence) = (network.Tails, network.ArcCount, potentials, incidence);
        kernel = new PricingKernel(tails, network.Heads, directions);
        suspects = new int[network.NodeCount / 8 + 1];
        chunkCount = (arcCount + Chunk - 1) / Chunk;
        chunksPerBlock = (int)Math.Ceiling(Math.Sqrt(arcCount) / Chunk);

        // Files list arcs by node or by kind, so the sweep takes its chunks from all over the list.
        stride = (int)(0.618 * chunkCount);
        while (BigInteger.GreatestCommonDivisor(stride, chunkCount) > 1)
            stride++;
    }

    public void SuspectAll() => (chunksToSweep, suspectCount) = (chunkCount, 0);

    /// <summary>
    /// Notes that the potentials of some nodes have moved. They are worth listing only while they are less work than
    /// the part of the sweep that is done.
    /// </summary>
    public void Suspect(ReadOnlySpan<int> nodes)
    {
        if ((long)(suspectCount + nodes.Length) * chunkCount >= (long)suspects.Length * (chunkCount - chunksToSweep))
        {
            SuspectAll();
            return;
        }
        nodes.CopyTo(suspects.AsSpan(suspectCount));
        suspectCount += nodes.Length;
    }

    /// <summary>Notes that an arc's cost or direction has changed.</summary>
    public void Suspect(int arc)
    {
        if (Slope(arc) < -potentials.Tolerance)
            Suspect([tails[arc]]);
    }

    public bool TryChoose(out int entering)
    {
        RepriceCandidates();
        for (var swept = 0; chunksToSweep > 0 && (swept < chunksPerBlock || candidateCount == 0); swept++)
            SweepChunk();
        while (chunksToSweep == 0 && suspectCount > 0)
        {
            foreach (var end in incidence.All(suspects[--suspectCount]))
                Price(end.Arc);
        }
        entering = candidates[0].Arc;
        return candidateCount > 0;
    }

    private void RepriceCandidates()
    {
        var count = candidateCount;
        candidateCount = 0;
        for (var place = 0; place < count; place++)
            Price(candidates[place].Arc);
    }

    private void SweepChunk()
    {
        var start = nextChunk * Chunk;
        nextChunk += nextChunk + stride < chunkCount ? stride : stride - chunkCount;
        chunksToSweep--;

        Span<int> steepest = stackalloc int[Lanes];
        kernel.FindSteepest(start, Math.Min(Chunk, arcCount - start), potentials.Costs, potentials.Values, steepest);
        foreach (var arc in steepest)
        {
            // The steepest arc of a lane may hide others.
            if (Price(arc))
                SuspectAll();
        }
    }

    /// <returns>Whether the arc should enter.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Price(int arc)
    {
        var slope = Slope(arc);
        if (!(slope < -potentials.Tolerance))
            return false;
        List(arc, slope);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void List(int arc, double slope)
    {
        var list = candidates;
        if (candidateCount == list.Length)
        {
            // One arc is about to be turned away, and must be found again.
            SuspectAll();
            if (slope >= list[^1].Slope)
                return;
        }
        foreach (var candidate in list.AsSpan(0, candidateCount))
        {
            if (candidate.Arc == arc)
                return;
        }
        var place = Math.Min(candidateCount, list.Length - 1);
        candidateCount = place + 1;
        for (; place > 0 && list[place - 1].Slope > slope; place--)
            list[place] = list[place - 1];
        list[place] = (slope, arc);
    }

    private double Slope(int arc) => kernel.Slope(arc, potentials.Costs, potentials.Values);
}
