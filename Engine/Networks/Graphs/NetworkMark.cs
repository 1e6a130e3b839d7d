using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// Tells the handles of one network from those of another. It is a number, so that handles stay free of references,
/// and two networks share it with a chance of one in some millions. The default is no network's, and fits all.
/// </summary>
internal readonly struct NetworkMark : IEquatable<NetworkMark>
{
    private readonly int number;

    public NetworkMark(FlowNetwork network) => number = RuntimeHelpers.GetHashCode(network);

    /// <summary>The index of a handle, which has to be of this network, and less than a count.</summary>
    /// <exception cref="ArgumentException">It is not.</exception>
    public int IndexOf(Arc arc, int count, string parameter = "arc") =>
        Fits(arc.Mark, arc.Index, count) ? arc.Index : throw Refusal("arc", arc.Index, count, parameter);

    /// <inheritdoc cref="IndexOf(Arc, int, string)"/>
    public int IndexOf(Node node, int count, string parameter = "node") =>
        Fits(node.Mark, node.Index, count) ? node.Index : throw Refusal("node", node.Index, count, parameter);

    /// <summary>All marks count as equal, since a handle equals one that is made from its index.</summary>
    public bool Equals(NetworkMark other) => true;

    public override bool Equals(object? obj) => obj is NetworkMark;

    public override int GetHashCode() => 0;

    private static ArgumentException Refusal(string noun, int index, int count, string parameter) =>
        (uint)index < (uint)count
            ? new ArgumentException($"The {noun} with the index {index} is of another network.", parameter)
            : new ArgumentOutOfRangeException(parameter, index, $"The network has no such {noun}.");

    private bool Fits(NetworkMark other, int index, int count) =>
        (uint)index < (uint)count && (other.number == 0 || other.number == number);
}
