namespace Boxstep;

/// <summary>The cost of a cycle, in which terms such as 0.1 + 0.2 - 0.3 add up to nothing.</summary>
internal struct CycleCost
{
    private CompensatedSum sum;
    private double size;

    public readonly bool IsNegative => sum.Value < -OptimalityCheck.ValueRounding * size;

    public void Add(double cost)
    {
        sum.Add(cost);
        size += Math.Abs(cost);
    }
}
