using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Boxstep.Tests;

/// <summary>
/// A property that takes a <see cref="Seed"/> and builds its case from it. Every run tries the same cases;
/// <c>BOXSTEP_TEST_SEED</c> picks others, for a longer search.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SeededPropertyAttribute : PropertyAttribute
{
    public SeededPropertyAttribute()
    {
        Replay = $"{Environment.GetEnvironmentVariable("BOXSTEP_TEST_SEED") ?? "1973"},46001";
        Arbitrary = [typeof(Seed)];
        QuietOnSuccess = true;
    }
}

/// <summary>The number that a random case is built from, and that a failure prints.</summary>
public sealed record Seed(int Value)
{
    public static Arbitrary<Seed> Any() => Gen.Choose(0, 1 << 30).Select(value => new Seed(value)).ToArbitrary();

    public Random NewRandom() => new(Value);
}
