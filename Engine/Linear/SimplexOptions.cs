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

    /// <summary>How far a solve goes to pass the last check.</summary>
    internal SimplexAccuracy Accuracy { get; init; }

    /// <summary>The relative gap to which the errors of a solution are brought down, if pivots can do that.</summary>
    internal double AimedGap => Math.Max(1e-8, Math.Max(PrimalTolerance, DualTolerance) / 10);

    /// <summary>The relative gap beyond which no solution is optimal.</summary>
    internal double AcceptedGap => Math.Max(1e-6, 100 * AimedGap);

    internal static SimplexOptions Default { get; } = new();

    private static double Tolerance(double value, string name) => value is >= 1e-12 and <= 1e-2
        ? value
        : throw new ArgumentOutOfRangeException(name, value, "A tolerance lies between 1e-12 and 1e-2.");
}
