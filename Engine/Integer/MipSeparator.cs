namespace Boxstep;

/// <summary>
/// Looks at a point, and returns constraints in the program's variables. Returning none says that the point is fine.
/// </summary>
/// <param name="point">A candidate solution, or an optimum of a relaxation.</param>
public delegate IEnumerable<LinearRelation> MipSeparator(MipPoint point);
