using static Boxstep.Tests.TraitNumbers;

namespace Boxstep.Tests;

public class BusinessConstrainedFlowTests
{
    [SeededProperty(MaxTest = 1)]
    public void Prices_reach_the_exact_optimum(Seed seed) => Try(seed, 490, CheckByPrice);

    [SeededProperty(MaxTest = 1)]
    public void Capacities_reach_the_exact_optimum(Seed seed) => Try(seed, 490, CheckByResource);

    [SeededProperty(MaxTest = 1)]
    public void The_search_reaches_the_best_of_all_choices(Seed seed) => Try(seed, 350, CheckCharges);

    internal static bool CheckByPrice(TraitNumbers numbers) => Check(numbers, DecompositionDirection.Price, 0);

    internal static bool CheckByResource(TraitNumbers numbers) => Check(numbers, DecompositionDirection.Resource, 0);

    internal static bool CheckCharges(TraitNumbers numbers) =>
        Check(numbers, (DecompositionDirection)numbers.Random.Next(3), numbers.Random.Next(1, 4));

    private static bool Check(TraitNumbers numbers, DecompositionDirection direction, int charges)
    {
        var business = new BusinessNetwork(numbers, hasRevenues: numbers.OneIn(4));
        var (network, problem) = (business.Network, new ConstrainedFlowProblem(business.Network));
        for (var left = numbers.Random.Next(charges > 0 ? 0 : 1, 4); left > 0; left--)
            AddResource(problem, business, numbers);
        Arc[] charged = [.. business.Lanes.OrderBy(_ => numbers.Random.Next()).Take(charges)];
        var linear = problem.Clone();
        foreach (var arc in charged)
            problem.SetCharge(arc, numbers.Has(Trait.BarredChoices) && business.Plan[arc.Index] == 0
                ? numbers.Barred()
                : 10 * numbers.Cost());

        var method = numbers.OneIn(4) ? FlowMethod.OutOfKilter : FlowMethod.NetworkSimplex;
        var result = new ConstrainedFlowSolver(problem) { Direction = direction, Method = method }.Solve();
        var volume = BusinessNetwork.Volume(network, result.HasSolution ? result.Flows : []);

        // A ray is not held to residue, which alone can keep the exact optimum finite.
        var exact = BestChoice(linear, charged, problem);
        var isHeldByResidue = numbers.Has(Trait.Residue) && exact is (SolveStatus.Optimal, < -1e16);
        if (isHeldByResidue && result.Status == SolveStatus.Unbounded)
            return true;

        // A resource's rounding error is made up for by as much as a hundred times its size in flow.
        if (numbers.AssertSolved(exact, result, 100 * volume))
        {
            FlowProof.CheckFeasible(network, [.. result.Flows], 1e-11 * volume);
            foreach (var resource in Enumerable.Range(0, problem.ResourceCount).Select(i => new FlowResource(i)))
            {
                var use = FlowProof.Arcs(network).Sum(arc => problem.GetUse(resource, arc) * result.Flow(arc));

                // The manual allows 1e-8 of the largest flow, and an amount is at most 5.
                Assert.InRange(use, 0, problem.GetLimit(resource) + 5e-8 * Math.Max(use, result.Flows.Max()));
            }
        }
        return result.Statistics.SolvedWhole;
    }

    /// <summary>The plan keeps within the limit, unless there are penalties.</summary>
    private static void AddResource(ConstrainedFlowProblem problem, BusinessNetwork business, TraitNumbers numbers)
    {
        var (resource, limit) = (problem.AddResource(0), 0m);
        foreach (var lane in business.Lanes.Where(_ => numbers.OneIn(2)))
        {
            // A ray is not held to residue, so residue is never all that limits a lane with a revenue.
            var (amount, network) = (numbers.Coefficient(), business.Network);
            var isEndless = network.GetCost(lane) < 0 && double.IsInfinity(network.GetUpper(lane));
            problem.SetUse(resource, lane, isEndless ? Math.Max(0.01, amount) : amount);
            limit += Math.Round((decimal)problem.GetUse(resource, lane), 2) * business.Plan[lane.Index];
        }
        limit += numbers.Has(Trait.Penalties) ? -numbers.Shortage(limit) : numbers.OneIn(2) ? numbers.Amount() : 0;

        // Residue may overdraw an exact limit, which only the exact solver would hold against it.
        problem.SetLimit(resource, Read(limit + (numbers.Has(Trait.Residue) ? 0.01m : 0)));
    }

    private static (SolveStatus, double) BestChoice(
        ConstrainedFlowProblem linear, Arc[] charged, ConstrainedFlowProblem problem)
    {
        var best = (Status: SolveStatus.Infeasible, Objective: double.PositiveInfinity);
        for (var choice = 0; choice < 1 << charged.Length && best.Status != SolveStatus.Unbounded; choice++)
        {
            Arc[] open = [.. charged.Where((_, k) => (choice >> k & 1) == 1)];
            foreach (var arc in charged)
                linear.Network.SetBounds(arc, 0, open.Contains(arc) ? problem.Network.GetUpper(arc) : 0);
            var (status, cost) = ExactSimplex.Solve(linear.ToLinearProgram());
            if (status == SolveStatus.Unbounded || cost + open.Sum(problem.GetCharge) < best.Objective)
                best = (status, cost + open.Sum(problem.GetCharge));
        }
        return best;
    }
}
