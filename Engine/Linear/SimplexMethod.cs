namespace Boxstep;

/// <summary>Which simplex method does the work. The other one may still take a few pivots to finish.</summary>
public enum SimplexMethod
{
    /// <summary>The primal method from a feasible basis, and otherwise the dual method.</summary>
    Automatic,

    /// <summary>The primal method. If the basis is not feasible, dual pivots first find one that is.</summary>
    Primal,

    /// <summary>The dual method, even from a feasible basis.</summary>
    Dual,
}
