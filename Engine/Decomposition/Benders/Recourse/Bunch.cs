using System.Numerics;
using System.Runtime.InteropServices;

namespace Boxstep;

/// <summary>
/// Finds the scenarios for which the basis that has just solved one, the <i>leader</i>, is optimal too (Wets, 1983).
/// </summary>
/// <remarks>
/// While q and W are fixed, a basis stays dual feasible, and its objective and its basic variables are affine in the
/// random numbers. Each bound that a basic variable could meet gives one <i>test</i>, an affine form that must not
/// be negative. The tests run on a block of scenarios at a time.
/// </remarks>
internal sealed class Bunch
{
    /// <summary>What a member's violated bound may be worth at the largest cost, in the unit of the costs.</summary>
    private const double HarmlessError = 1e-10;

    private readonly StageLayout layout;
    private readonly double harmlessViolation;
    private readonly int[] places;
    private readonly SecondStage stage;
    private readonly ScenarioWindow window;
    private readonly int firstCoefficient;

    /// <summary>For each variable of the second stage, the rate at which it changes with each random number.</summary>
    private readonly SparseLines rates = new();
    private readonly IndexedVector edge = new();
    private readonly IndexedVector moved = new();
    private readonly List<Term> objective = [];
    private readonly List<Term> terms = [];
    private readonly List<(double Constant, int End)> tests = [];
    private double objectiveConstant;

    public Bunch(ScenarioSpace space, ScenarioSizes sizes, SecondStage stage, ScenarioWindow window)
    {
        (layout, places, this.stage, this.window) = (space.Layout, space.RandomPlaces, stage, window);
        harmlessViolation = HarmlessError * sizes.CostUnit / Math.Max(sizes.CostUnit, sizes.LargestCost);
        firstCoefficient = places.Count(layout.IsBound);
        moved.EnsureDimension(layout.RecourseVariables);
        edge.EnsureDimension(layout.RecourseVariables);
    }

    /// <summary>Takes the open scenarios that the leader's basis solves, and adds them to the sums.</summary>
    /// <param name="slope">The leader's subgradient.</param>
    /// <param name="sums">Takes each member's objective and subgradient.</param>
    /// <returns>How many there were.</returns>
    public int Gather(ReadOnlySpan<double> slope, GroupSums sums)
    {
        var leader = stage.Program;
        FindRates(leader);
        FindTests(leader);
        var before = window.OpenCount;
        for (var block = 0; block < window.BlockCount; block++)
        {
            var numbers = window.Numbers(block);
            var members = Passing(window.Candidates(block), numbers);
            if (members == Vector<long>.Zero)
                continue;
            var objectives = ValueOf(objectiveConstant, CollectionsMarshal.AsSpan(objective), numbers);
            for (var e = 0; e < ScenarioWindow.Width; e++)
            {
                var scenario = window.ScenarioAt(block, e);
                if (members[e] == 0 || !window.TryTake(scenario))
                    continue;
                sums.Add(scenario, objectives[e], slope);
                for (var r = firstCoefficient; r < places.Length; r++)
                {
                    var (_, i, j) = layout[places[r]];
                    var change = numbers[r][e] - stage.Numbers[places[r]];
                    sums.AddToSlope(scenario, j, -leader.Marginal(layout.VariableOfRow(i)) * change);
                }
            }
        }
        return before - window.OpenCount;
    }

    private static Vector<double> ValueOf(
        double constant, ReadOnlySpan<Term> terms, ReadOnlySpan<Vector<double>> numbers)
    {
        var sum = new Vector<double>(constant);
        foreach (var (random, rate) in terms)
            sum += rate * numbers[random];
        return sum;
    }

    private Vector<long> Passing(Vector<long> candidates, ReadOnlySpan<Vector<double>> numbers)
    {
        var all = CollectionsMarshal.AsSpan(terms);
        for (int t = 0, start = 0; t < tests.Count && candidates != Vector<long>.Zero; start = tests[t++].End)
        {
            var slack = ValueOf(tests[t].Constant, all[start..tests[t].End], numbers);
            candidates &= Vector.GreaterThanOrEqual(slack, Vector<double>.Zero);
        }
        return candidates;
    }

    /// <summary>A row's variable is here its whole activity, T x + W y, so its bounds are the scenario's own.</summary>
    private void FindRates(Subproblem leader)
    {
        rates.Reset(layout.RecourseVariables);
        moved.Clear();
        objective.Clear();
        objectiveConstant = leader.Objective;
        for (var r = 0; r < places.Length; r++)
        {
            var (kind, i, j) = layout[places[r]];
            var variable = i >= 0 ? layout.VariableOfRow(i) : layout.VariableOfColumn(j);
            var (status, marginal) = (leader[variable], leader.Marginal(variable));
            if (status == BasisStatus.Basic)
            {
                moved.Add(variable, 1);
                if (kind == NumberKind.Coefficient)
                    rates.Append(variable, r, stage.Decision[j]);
                continue;
            }

            var step = kind == NumberKind.Coefficient
                ? -stage.Decision[j]
                : RestsAt(places[r], status, marginal) ? 1 : 0;
            if (step == 0)
                continue;
            objective.Add(new Term(r, marginal * step));
            objectiveConstant -= marginal * step * stage.Numbers[places[r]];
            leader.FindEdge(variable, edge);
            foreach (var basic in edge.Indices)
            {
                moved.Add(basic, 1);
                rates.Append(basic, r, step * edge[basic]);
            }
        }
    }

    /// <summary>
    /// Bounds that are equal for the leader may part for another scenario, and then the dual sign decides.
    /// </summary>
    private bool RestsAt(int place, BasisStatus status, double marginal)
    {
        var isAtUpper = stage.Numbers[place & ~1] == stage.Numbers[place | 1]
            ? marginal < 0
            : status == BasisStatus.AtUpper;
        return isAtUpper == ((place & 1) == 1);
    }

    private void FindTests(Subproblem leader)
    {
        terms.Clear();
        tests.Clear();
        foreach (var variable in moved.Indices)
        {
            var bounds = layout.VariableBounds(variable);
            var value = leader.Value(variable) + (layout[bounds].Row is >= 0 and var i ? stage.ShiftOf(i) : 0);
            AddTest(1, value, rates[variable], bounds);
            AddTest(-1, value, rates[variable], bounds + 1);
        }
    }

    /// <summary>Adds sign × (variable - bound) ≥ -tolerance, unless no scenario of the window can fail it.</summary>
    private void AddTest(int sign, double value, SparseLine variableRates, int bound)
    {
        if (double.IsInfinity(stage.Numbers[bound]))
            return;
        var start = terms.Count;
        foreach (var (random, rate) in variableRates)
            terms.Add(new Term(random, sign * rate));
        if (Array.BinarySearch(places, bound) is >= 0 and var own)
            terms.Add(new Term(own, -sign));

        var tolerance = harmlessViolation + OptimalityCheck.ValueRounding * Math.Abs(value);
        var (constant, least) = (sign * (value - stage.Numbers[bound]) + tolerance, 0.0);
        foreach (var (random, rate) in CollectionsMarshal.AsSpan(terms)[start..])
        {
            var term = rate * stage.Numbers[places[random]];
            constant += OptimalityCheck.ValueRounding * Math.Abs(term) - term;
            least += rate * (rate > 0 ? window.Least[random] : window.Most[random]);
        }
        if (constant + least >= 0)
            CollectionsMarshal.SetCount(terms, start);
        else
            tests.Add((constant, terms.Count));
    }

    private readonly record struct Term(int Random, double Rate);
}
