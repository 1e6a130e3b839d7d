namespace Boxstep;

/// <summary>The outcome of one solve of a <see cref="MipSolver"/>. Later edits and solves do not change it.</summary>
/// <remarks>
/// Asking for a solution that it does not hold throws <see cref="InvalidOperationException"/>. A handle that was not in
/// the program when it was solved gives <see cref="ArgumentException"/>.
/// </remarks>
public sealed class MipResult
{
    private readonly MipPoint? solution;

    internal MipResult(SolveStatus status, MipPoint? solution, double bound, MipStatistics statistics) =>
        (Status, this.solution, Bound, Statistics) = (status, solution, bound, statistics);

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; }

    /// <summary>The work that it took.</summary>
    public MipStatistics Statistics { get; }

    /// <summary>Whether there is a solution: always if optimal or unbounded, and often after a stop.</summary>
    public bool HasSolution => solution is not null;

    /// <summary>The objective of the best solution, with its constant.</summary>
    public double Objective => Solution.Objective;

    /// <summary>A value that no solution beats. It is infinite if none is known, or if there is no solution.</summary>
    public double Bound { get; }

    /// <summary>|objective − bound| / max(1, |objective|); infinite unless both are finite.</summary>
    public double Gap => RelativeGap.Between(solution?.Objective ?? double.NaN, Bound);

    internal MipPoint Solution =>
        solution ?? throw new InvalidOperationException($"The result holds no solution: its status is {Status}.");

    /// <summary>The variable's value in the best solution. That of an integer variable is exactly whole.</summary>
    public double Value(Variable variable) => Solution.Value(variable);

    /// <summary>The value of the constraint's left-hand side in the best solution.</summary>
    public double Activity(Constraint constraint) => Solution.Activity(constraint);
}
