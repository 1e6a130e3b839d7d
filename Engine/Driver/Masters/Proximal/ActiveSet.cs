using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// The cuts whose weights are free to move in the proximal problem's dual, with the factor of their Gram matrix.
/// </summary>
/// <remarks>
/// A component's weights have a fixed sum, so one cut of each, its <i>key</i>, takes up the changes of the others.
/// These enter as differences from the key. The inner product counts only the coordinates that are off their bounds,
/// each with the square of its scale. The factor only gives the direction of a step, so its errors cost time, and
/// never make a weight invalid.
/// </remarks>
internal sealed class ActiveSet(int dimension)
{
    /// <summary>This share of a vector's square is added to the diagonal, since the vectors may be dependent.</summary>
    private const double Ridge = 1e-11;

    private readonly GramFactor factor = new();
    private readonly List<Member> members = [];
    private readonly Stack<double[]> spareVectors = [];
    private readonly double[] weighted = new double[dimension];
    private readonly int[] nonzeros = new int[dimension];

    /// <summary>The weight of each coordinate in the inner product; 0 for one that rests at a bound.</summary>
    private readonly double[] metric = new double[dimension];
    private double[] gradient = [];
    private double[] direction = [];

    public ReadOnlySpan<Member> Members => CollectionsMarshal.AsSpan(members);

    /// <summary>The changes of the set so far, which are to the dual what pivots are to the simplex method.</summary>
    public long Exchanges { get; private set; }

    /// <summary>Adds a cut of a component, or else one whose weight has only its own bounds.</summary>
    public void Add(HeldCut held, ComponentModel? component, double lower, double upper, ReadOnlySpan<double> scales)
    {
        var vector = spareVectors.TryPop(out var spare) ? spare : new double[dimension];
        Array.Clear(vector);
        held.AddSlopeTo(vector, 1);
        component?.Key!.AddSlopeTo(vector, -1);
        members.Add(new Member(held, component, lower, upper, vector));
        held.IsActive = true;
        Growth.Ensure(ref gradient, members.Count);
        Growth.Ensure(ref direction, members.Count);
        if (!AppendToFactor(members.Count - 1, scales))
            Refactorize(scales);
        Exchanges++;
    }

    /// <summary>Forgets the members. Their weights stay.</summary>
    public void Clear()
    {
        foreach (var member in members)
            Release(member);
        members.Clear();
        factor.Clear();
    }

    /// <summary>Takes a new weight for each coordinate in the inner product.</summary>
    public void SetMetric(ReadOnlySpan<double> wanted, ReadOnlySpan<double> scales)
    {
        var changes = 0;
        for (var i = 0; i < dimension; i++)
            changes += Branchless.Count(wanted[i] != metric[i]);
        if (changes == 0)
            return;

        // An update costs some five times what one coordinate adds to a new factor.
        if (5 * changes < dimension + members.Count && TryUpdateFactor(wanted))
            return;
        wanted.CopyTo(metric);
        Refactorize(scales);
    }

    /// <summary>
    /// Takes Newton steps on the weights, from the cuts' present values, until one ends within all bounds. A weight
    /// that meets its bound on the way leaves the set.
    /// </summary>
    /// <returns>How fast the dual falls at the start of the whole change.</returns>
    public double Descend(double step)
    {
        var descent = 0.0;
        for (var p = 0; p < members.Count; p++)
            gradient[p] = members[p].Height;
        while (members.Count > 0)
        {
            for (var p = 0; p < members.Count; p++)
                direction[p] = -gradient[p] / step;
            factor.Solve(direction);
            if (!double.IsFinite(VectorKernels.MaxMagnitude(direction.AsSpan(0, members.Count))))
                break;

            var (length, blocking, isKey) = LongestStep();
            descent += Move(length);
            if (blocking < 0)
                break;
            if (isKey)
                ReplaceKey(blocking);
            else
                Remove(blocking, direction[blocking] > 0 ? members[blocking].Upper : members[blocking].Lower);
        }

        return descent;
    }

    /// <summary>The ratio test. A key that blocks goes by the first member of its component.</summary>
    private (double Length, int Blocking, bool IsKey) LongestStep()
    {
        var all = Members;
        foreach (var member in all)
            member.Component?.KeyChange = 0;
        for (var p = 0; p < all.Length; p++)
            all[p].Component?.KeyChange -= direction[p];

        var (length, blocking, isKey) = (1.0, -1, false);
        for (var p = 0; p < all.Length; p++)
        {
            var (held, component, lower, upper, _) = all[p];
            var room = direction[p] > 0 ? upper - held.Weight : held.Weight - lower;
            if (room < length * Math.Abs(direction[p]))
                (length, blocking, isKey) = (Math.Max(0, room) / Math.Abs(direction[p]), p, false);
            if (component is { KeyChange: < 0 and var change, Key.Weight: var weight } && weight / -change < length)
                (length, blocking, isKey) = (weight / -change, p, true);
        }

        return (length, blocking, isKey);
    }

    private double Move(double length)
    {
        var all = Members;
        var descent = 0.0;
        for (var p = 0; p < all.Length && length > 0; p++)
        {
            var (held, component, lower, upper, _) = all[p];
            held.Weight = Math.Clamp(held.Weight + length * direction[p], lower, upper);
            gradient[p] *= 1 - length;
            descent -= length * direction[p] * all[p].Height;
            if (component is { KeyChange: not 0, Key: { } key })
                (key.Weight, component.KeyChange) = (Math.Max(0, key.Weight + length * component.KeyChange), 0);
        }

        return descent;
    }

    /// <summary>The first member of a component becomes its key, which keeps the factor triangular.</summary>
    private void ReplaceKey(int first)
    {
        var (held, component, _, _, vector) = members[first];
        for (var p = first + 1; p < members.Count; p++)
        {
            if (members[p].Component != component)
                continue;
            VectorKernels.AddMultiple(members[p].Vector, vector, -1);
            factor.Subtract(first, p);
            gradient[p] -= gradient[first];
        }

        (component!.Key!.Weight, component.Key) = (0, held);
        Remove(first, held.Weight);
    }

    private void Remove(int position, double weight)
    {
        members[position].Held.Weight = weight;
        Release(members[position]);
        members.RemoveAt(position);
        Array.Copy(gradient, position + 1, gradient, position, members.Count - position);
        factor.Remove(position);
        Exchanges++;
    }

    private void Release(Member member)
    {
        member.Held.IsActive = false;
        spareVectors.Push(member.Vector);
    }

    private void Refactorize(ReadOnlySpan<double> scales)
    {
        factor.Clear();
        for (var p = 0; p < members.Count; p++)
            AppendToFactor(p, scales);
    }

    private bool AppendToFactor(int position, ReadOnlySpan<double> scales)
    {
        var (vector, count, square, whole) = (members[position].Vector, 0, 0.0, 0.0);
        for (var i = 0; i < vector.Length; i++)
        {
            (weighted[i], nonzeros[count]) = (metric[i] * vector[i], i);
            count += Branchless.Count(weighted[i] != 0);
            square += weighted[i] * vector[i];
            whole += scales[i] * vector[i] * (scales[i] * vector[i]);
        }

        var (all, isSparse) = (members, 8 * count < dimension);
        for (var p = 0; p < position; p++)
            direction[p] = isSparse ? SparseDot(all[p].Vector, count) : VectorKernels.LongDot(weighted, all[p].Vector);
        return factor.Append(direction, square, Ridge * (whole > 0 ? whole : 1e-30));
    }

    private double SparseDot(double[] vector, int count)
    {
        var sum = 0.0;
        foreach (var i in nonzeros.AsSpan(0, count))
            sum += weighted.At(i) * vector.At(i);
        return sum;
    }

    /// <summary>Weights rise before others fall, so that the vectors stay independent on the way.</summary>
    private bool TryUpdateFactor(ReadOnlySpan<double> wanted)
    {
        for (var i = 0; i < dimension; i++)
        {
            if (wanted[i] > metric[i])
                factor.AddCoordinate(EntriesAt(i, wanted[i] - metric[i]));
        }

        for (var i = 0; i < dimension; i++)
        {
            if (wanted[i] < metric[i] && !factor.TryRemoveCoordinate(EntriesAt(i, metric[i] - wanted[i])))
                return false;
        }

        wanted.CopyTo(metric);
        return true;
    }

    private Span<double> EntriesAt(int coordinate, double weight)
    {
        var root = Math.Sqrt(weight);
        for (var p = 0; p < members.Count; p++)
            direction[p] = root * members[p].Vector[coordinate];
        return direction;
    }

    /// <summary>A cut, with the bounds on its weight, and its slope less that of its key.</summary>
    internal readonly record struct Member(
        HeldCut Held, ComponentModel? Component, double Lower, double Upper, double[] Vector)
    {
        /// <summary>How far it lay above its key at the point that was priced last.</summary>
        public double Height => Held.Value - (Component?.Key!.Value ?? 0);
    }
}
