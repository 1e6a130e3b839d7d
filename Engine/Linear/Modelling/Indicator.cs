namespace Boxstep;

/// <summary>Bounds that a constraint has to keep only while a binary variable has a certain value.</summary>
/// <param name="Binary">An integer variable between 0 and 1.</param>
/// <param name="Value">True if the bounds apply when it is 1, and false if they apply when it is 0.</param>
/// <param name="Lower">The lower bound on the constraint's left-hand side, or minus infinity.</param>
/// <param name="Upper">The upper bound, or infinity.</param>
public readonly record struct Indicator(Variable Binary, bool Value, double Lower, double Upper);
