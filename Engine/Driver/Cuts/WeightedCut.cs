namespace Boxstep;

/// <summary>
/// A cut with its multiplier in the dual (3.6) of the local problem. Adding up the solutions behind the cuts, each
/// times its weight, gives the primal solution (Dantzig and Wolfe, 1960).
/// </summary>
/// <param name="Cut">A support or a feasibility cut.</param>
/// <param name="Weight">The paper's λ for a support, and μ for a feasibility cut.</param>
public readonly record struct WeightedCut(Cut Cut, double Weight) : IJsonObject
{
    (string, object?)[] IJsonObject.Properties() => [(nameof(Cut), Cut), (nameof(Weight), Weight)];
}
