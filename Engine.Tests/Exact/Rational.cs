using System.Globalization;
using System.Numerics;

namespace Boxstep.Tests;

/// <summary>An exact fraction in lowest terms. The default is 0.</summary>
internal readonly struct Rational
{
    private readonly BigInteger numerator;
    private readonly BigInteger denominatorLessOne;

    private Rational(BigInteger top, BigInteger bottom)
    {
        var common = bottom.IsOne ? bottom : BigInteger.GreatestCommonDivisor(top, bottom) * bottom.Sign;
        (numerator, denominatorLessOne) = common.IsOne ? (top, bottom - 1) : (top / common, bottom / common - 1);
    }

    public int Sign => numerator.Sign;

    private BigInteger Denominator => denominatorLessOne + 1;

    /// <summary>The number as a user writes it: 0.1 is one tenth, and not the double that is nearest to that.</summary>
    public static implicit operator Rational(double value)
    {
        var parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var point = parts[0].IndexOf('.');
        var power = (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0)
            - (point < 0 ? 0 : parts[0].Length - point - 1);
        var digits = BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture);
        return new(digits * BigInteger.Pow(10, Math.Max(power, 0)), BigInteger.Pow(10, Math.Max(-power, 0)));
    }

    public static Rational operator -(Rational a) => new(-a.numerator, a.Denominator);

    public static Rational operator +(Rational a, Rational b) =>
        new(a.numerator * b.Denominator + b.numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) =>
        new(a.numerator * b.Denominator - b.numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator *(Rational a, Rational b) =>
        new(a.numerator * b.numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) =>
        new(a.numerator * b.Denominator, a.Denominator * b.numerator);

    public static bool operator <(Rational a, Rational b) => a.numerator * b.Denominator < b.numerator * a.Denominator;

    public static bool operator >(Rational a, Rational b) => b < a;

    public double ToDouble()
    {
        var shift = (int)(64 + Denominator.GetBitLength() - numerator.GetBitLength());
        return Math.ScaleB((double)((numerator << shift) / Denominator), -shift);
    }
}
