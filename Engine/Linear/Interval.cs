namespace Boxstep;

/// <summary>The numbers from <c>Lower</c> to <c>Upper</c>, either of which may be infinite.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    /// <summary>Bounds this close, for their size, are taken to be the same.</summary>
    public const double Tolerance = 1e-9;

    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsPoint => Lower == Upper;

    public bool HasLower => Lower > double.NegativeInfinity;

    public bool HasUpper => Upper < double.PositiveInfinity;

    public static Interval operator +(Interval interval, double shift) =>
        new(interval.Lower + shift, interval.Upper + shift);

    /// <summary>All differences of a number in the one and a number in the other.</summary>
    public static Interval operator -(Interval left, Interval right) =>
        new(left.Lower - right.Upper, left.Upper - right.Lower);

    /// <summary>A multiple, by a factor that is not zero.</summary>
    public static Interval operator *(Interval interval, double factor)
    {
        var (a, b) = (interval.Lower * factor, interval.Upper * factor);
        return new(Branchless.Min(a, b), Branchless.Max(a, b));
    }

    public static Interval operator /(Interval interval, double divisor)
    {
        var (a, b) = (interval.Lower / divisor, interval.Upper / divisor);
        return new(Branchless.Min(a, b), Branchless.Max(a, b));
    }

    /// <summary>Whether a ≤ b, but for rounding error.</summary>
    public static bool IsAtMost(double a, double b) =>
        a <= b || (a - b <= Tolerance + SimplexTolerances.CancelledSum * Math.Abs(a) && double.IsFinite(a));

    /// <summary>
    /// The part that also lies in the other, unless there is none. A bound moves only if it moves clearly.
    /// </summary>
    public bool TryIntersect(Interval other, out Interval common)
    {
        var lower = IsAtMost(other.Lower, Lower) ? Lower : other.Lower;
        var upper = IsAtMost(Upper, other.Upper) ? Upper : other.Upper;
        var point = lower == Lower ? lower : upper;
        common = IsAtMost(upper, lower) ? new(point, point) : new(lower, upper);
        return IsAtMost(lower, upper);
    }

    public bool Contains(Interval other) => IsAtMost(Lower, other.Lower) && IsAtMost(other.Upper, Upper);

    public double At(BasisStatus side) => side switch
    {
        BasisStatus.AtLower => Lower,
        BasisStatus.AtUpper => Upper,
        _ => 0,
    };
}
