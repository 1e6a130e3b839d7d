using System.Text.Json.Serialization;

namespace Boxstep;

/// <summary>The outcome of a p-median solve. Only a solve that was stopped at once has no solution.</summary>
[JsonConverter(typeof(ResultJsonConverter))]
public sealed class PMedianResult : ModelResult
{
    private readonly SitePlan? plan;
    private readonly IReadOnlyList<PMedianAssignment> assignments;
    private readonly IReadOnlyList<double>? prices;

    internal PMedianResult(
        SolveStatus status, SitePlan? plan, IReadOnlyList<PMedianAssignment> assignments, double bound,
        IReadOnlyList<double>? prices, ModelStatistics statistics)
        : base(status, Sense.Minimize, plan?.Cost, bound, statistics) =>
        (this.plan, this.assignments, this.prices) = (plan, assignments, prices);

    /// <summary>How far each site is open, from 0 to 1. They add up to p. Needs a solution.</summary>
    public IReadOnlyList<double> Openings => plan?.Openings ?? throw Missing();

    /// <summary>Who is served from where, by customer. Needs a solution.</summary>
    public IReadOnlyList<PMedianAssignment> Assignments => HasSolution ? assignments : throw Missing();

    /// <summary>Whether there are <see cref="Prices"/>, as there are with every solution.</summary>
    public bool HasPrices => prices is not null;

    /// <summary>
    /// Each customer's price y: the duals of (7.6), which prove the bound of the linear program. They are a good start
    /// for a similar problem.
    /// </summary>
    public IReadOnlyList<double> Prices => prices ?? throw Missing();

    private protected override (string, object?)[] OwnProperties() =>
    [
        (nameof(Openings), plan?.Openings),
        (nameof(Assignments), plan is null ? null : assignments.Select(pair => new (string, object?)[]
        {
            (nameof(pair.Customer), pair.Customer), (nameof(pair.Site), pair.Site), (nameof(pair.Share), pair.Share),
        })),
        (nameof(HasPrices), HasPrices), (nameof(Prices), prices),
    ];
}
