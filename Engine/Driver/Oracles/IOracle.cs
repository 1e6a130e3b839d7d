namespace Boxstep;

/// <summary>
/// The subproblem of BOXSTEP. Given a point y, it reports a support of each component of the function, or a
/// feasibility cut that y violates.
/// </summary>
public interface IOracle
{
    /// <summary>The number of coordinates of y, until <see cref="BoxstepDriver.AddCoordinate"/> adds more.</summary>
    int Dimension { get; }

    /// <summary>
    /// The number of functions that add up to v. The driver models each on its own, which takes far fewer calls than
    /// a model of their sum.
    /// </summary>
    int ComponentCount => 1;

    /// <summary>
    /// The number of calls of <see cref="Evaluate"/> at each point: one per component, unless one subproblem yields
    /// several components, as one tree of shortest paths serves many destinations.
    /// </summary>
    int SubproblemCount => ComponentCount;

    /// <summary>Does the work that all subproblems share. Called once at each point, before them.</summary>
    /// <param name="point">Within the bounds and rows of the <see cref="BoxstepProblem"/>.</param>
    /// <param name="mayImprove">
    /// Whether the oracle may overwrite <paramref name="point"/> with one that is at least as good, typically by
    /// giving one coordinate its best value for the others. The subproblems then see that point.
    /// </param>
    void Prepare(Span<double> point, bool mayImprove)
    {
    }

    /// <summary>
    /// Solves one subproblem and writes what it finds to <paramref name="cuts"/>. Different subproblems may be solved
    /// at the same time, unless <see cref="BoxstepOptions.Threads"/> is 1. After an inexact answer, the same
    /// subproblem may be asked about the same point again; see <see cref="CutWriter.Accuracy"/>.
    /// </summary>
    void Evaluate(int subproblem, ReadOnlySpan<double> point, CutWriter cuts);
}
