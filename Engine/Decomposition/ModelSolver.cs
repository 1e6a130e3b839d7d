namespace Boxstep;

/// <summary>
/// What the solvers built on <see cref="BoxstepDriver"/> have in common. Each is made from a problem and options, and
/// has a <c>Solve(start, progress, cancellationToken)</c> that returns a <see cref="ModelResult"/>. One solver serves
/// one call at a time.
/// </summary>
public abstract class ModelSolver
{
    private protected ModelSolver(BoxstepOptions? options) => Options = options ?? new BoxstepOptions();

    /// <summary>
    /// The options of the next solve. The gap and the time limit hold for the whole of it. The box and the cutoff are
    /// in the terms of the driver, whose function is the bound where a model seeks prices, and else the objective.
    /// A search sets the cutoff and the limit on oracle calls itself.
    /// </summary>
    public BoxstepOptions Options { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <summary>A copy of a caller's start.</summary>
    /// <exception cref="ArgumentException">It has another length, or a number that is NaN or beyond ±1e100.</exception>
    private protected static double[]? Checked(IReadOnlyList<double>? start, int length) =>
        start is null ? null
        : start.Count == length && start.All(number => Math.Abs(number) <= 1e100) ? [.. start]
        : throw new ArgumentException($"The start must be {length} finite numbers.", nameof(start));
}
