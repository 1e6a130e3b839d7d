namespace Boxstep;

/// <summary>The data of a <see cref="ContinuousKnapsack"/>. Empty bounds are 0 and 1.</summary>
internal readonly ref struct KnapsackItems(
    ReadOnlySpan<double> profits, ReadOnlySpan<double> weights, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
{
    /// <summary>An overdraft below this share of the weights added up is rounding error.</summary>
    public const double OverdraftTolerance = 1e-14;

    private readonly ReadOnlySpan<double> lower = lower, upper = upper;

    public ReadOnlySpan<double> Profits { get; } = profits;

    public ReadOnlySpan<double> Weights { get; } = weights;

    public double Lower(int i) => lower.IsEmpty ? 0 : lower[i];

    public double Upper(int i) => upper.IsEmpty ? 1 : upper[i];

    public double Lighter(int i) => Weights[i] > 0 ? Lower(i) : Upper(i);

    public double Heavier(int i) => Weights[i] > 0 ? Upper(i) : Lower(i);

    public double Clamp(int i, double amount) => Math.Clamp(amount, Lower(i), Upper(i));

    /// <summary>What finite amounts leave of a budget, and the size of the terms behind that.</summary>
    public (double Room, double Size) RoomLeft(double budget, ReadOnlySpan<double> amounts)
    {
        var (room, size) = (new CompensatedSum(budget), Math.Abs(budget));
        for (var i = 0; i < amounts.Length; i++)
        {
            room.AddProduct(-Weights[i], amounts[i]);
            size += Math.Abs(Weights[i] * amounts[i]);
        }
        return (room.Value, size);
    }

    /// <summary>Whether amounts weigh more than a budget, beyond rounding error. Infinite ones do.</summary>
    public bool Overdraw(double budget, ReadOnlySpan<double> amounts) =>
        RoomLeft(budget, amounts) is var (room, size) && !(room >= -OverdraftTolerance * size);

    public void Validate(double budget, int count)
    {
        if (Profits.Length != count || Weights.Length != count
            || (!lower.IsEmpty && lower.Length != count) || (!upper.IsEmpty && upper.Length != count))
            throw new ArgumentException("The profits, weights, bounds and amounts differ in number.");
        if (!double.IsFinite(budget))
            throw new ArgumentOutOfRangeException(nameof(budget), budget, "The budget must be finite.");
        for (var i = 0; i < count; i++)
        {
            if (!double.IsFinite(Profits[i]) || !double.IsFinite(Weights[i]) || !double.IsFinite(Lower(i)))
                throw new ArgumentException($"The profit, weight and lower bound of item {i} must be finite.");
            if (!(Lower(i) <= Upper(i)))
                throw new ArgumentException($"The upper bound of item {i} must be at least its lower bound.");
        }
    }
}
