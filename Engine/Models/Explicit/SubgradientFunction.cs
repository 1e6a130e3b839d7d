namespace Boxstep;

/// <summary>Gives the value of a convex or concave function at a point, and a subgradient there.</summary>
/// <param name="point">The point.</param>
/// <param name="subgradient">
/// Arrives as zeros, and takes the gradient; at a kink, that of any one of the pieces that meet there.
/// </param>
public delegate double SubgradientFunction(ReadOnlySpan<double> point, Span<double> subgradient);
