namespace Boxstep;

/// <summary>The settings of a <see cref="SimplexSolver"/>.</summary>
public sealed record SimplexOptions
{
    /// <summary>The longest that one solve may take. The default is no limit.</summary>
    public TimeSpan? TimeLimit { get; init => field = OptionCheck.Limit(value); }

    /// <summary>The most pivots that one solve may take. The default is no limit.</summary>
    public long? PivotLimit { get; init => field = OptionCheck.Limit(value, 0); }

    /// <summary>How far a variable or a constraint may lie outside its bounds. The default is 1e-7.</summary>
    public double PrimalTolerance { get; init => field = Tolerance(value, nameof(PrimalTolerance)); } = 1e-7;

    /// <summary>How far a reduced cost or a dual value may have the wrong sign. The default is 1e-7.</summary>
    public double DualTolerance { get; init => field = Tolerance(value, nameof(DualTolerance)); } = 1e-7;

    /// <summary>Whether a solve without a basis first simplifies the program. The default is true.</summary>
    public bool Presolve { get; init; } = true;

    /// <summary>The method. The default is <see cref="SimplexMethod.Automatic"/>.</summary>
    public SimplexMethod Method { get; init => field = OptionCheck.Defined(value); }

    internal static SimplexOptions Default { get; } = new();

    private static double Tolerance(double value, string name) => value is >= 1e-12 and <= 1e-2
        ? value
        : throw new ArgumentOutOfRangeException(name, value, "A tolerance lies between 1e-12 and 1e-2.");
}
