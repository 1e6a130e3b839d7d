using System.Runtime.CompilerServices;

namespace Boxstep;

/// <summary>
/// A sum that carries its own rounding errors along, and so is as accurate as if it were computed with twice the digits
/// (Ogita, Rump and Oishi, 2005). Its terms must be finite.
/// </summary>
internal struct CompensatedSum(double start)
{
    private double high = start;
    private double low;

    /// <summary>The sum, rounded once.</summary>
    public readonly double Value => high + low;

    /// <summary>What <see cref="Value"/> leaves out.</summary>
    public readonly double Remainder => ErrorOfSum(high, low);

    /// <summary>The inner product of a sparse and a dense vector, and the sum of its terms' magnitudes.</summary>
    public static (CompensatedSum Sum, double Size) Dot(SparseLine line, ReadOnlySpan<double> dense)
    {
        var (sum, size) = (default(CompensatedSum), 0.0);
        foreach (var (index, entry) in line)
        {
            var other = dense[index];
            sum.AddProduct(entry, other);
            size += Math.Abs(entry * other);
        }

        return (sum, size);
    }

    /// <summary>The sum less a number, which may be infinite, rounded once.</summary>
    public readonly double Minus(double number) => high - number + low;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double term)
    {
        low += ErrorOfSum(high, term);
        high += term;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(double factor, double other)
    {
        var product = factor * other;
        low += Math.FusedMultiplyAdd(factor, other, -product) + ErrorOfSum(high, product);
        high += product;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(double factor, in CompensatedSum other)
    {
        low += factor * other.low;
        AddProduct(factor, other.high);
    }

    /// <summary>The same sum, in the form in which a product with it loses no digits.</summary>
    public readonly CompensatedSum Normalized() => new(Value) { low = Remainder };

    /// <summary>Knuth's two-sum: exactly what a + b loses by rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ErrorOfSum(double a, double b)
    {
        var sum = a + b;
        var fromB = sum - a;
        return a - (sum - fromB) + (b - fromB);
    }
}
