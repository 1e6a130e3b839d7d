using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Boxstep.Sample;

namespace Boxstep.Tests;

public class PlanningServiceTests
{
    private static readonly Factory Example = Factory.Example();

    [Fact]
    public Task What_ifs_at_the_same_time_are_warm_and_equal_solves_from_scratch() => Serve(Example, async client =>
    {
        var cold = Pivots(await client.GetFromJsonAsync<JsonElement>("/plan"), "statistics");
        WhatIf[] changes = [new("P3", 12, 900), new("P77", 2, 0), new("P200", 26, 2500), new("P3", 12, 10)];
        var answers = await Task.WhenAll(changes.Select(change => Post(client, change, HttpStatusCode.OK)));
        foreach (var (change, answer) in changes.Zip(answers))
        {
            var model = new ProductionModel(Example);
            model.Program.SetBounds(model.Demands[(change.Sku, change.Week)], change.Demand, change.Demand);
            var expected = new SimplexSolver(model.Program).Solve().Objective;
            Assert.Equal(expected, answer.GetProperty("cost").GetDouble(), 1e-7 * expected);
            Assert.InRange(Pivots(answer, "work"), 0, cold / 10);
        }

        await Post(client, new("P0", 1, 1), HttpStatusCode.BadRequest);
    });

    [Fact]
    public Task A_mistyped_demand_gets_a_short_conflict_and_a_repair() => Serve(Example, async client =>
    {
        var answer = await Post(client, new("P7", 2, 400_000), HttpStatusCode.UnprocessableEntity);
        var conflict = answer.GetProperty("conflict");
        var rows = conflict.GetProperty("limits").EnumerateArray()
            .Where(limit => limit.GetProperty("isConstraint").GetBoolean());
        Assert.Equal(
            ["demand[P7,1]", "demand[P7,2]", "hours[1]", "hours[2]"], rows.Select(row => $"{row.GetProperty("name")}"));
        Assert.True(conflict.GetProperty("isIrreducible").GetBoolean());
        Assert.InRange(conflict.GetProperty("solves").GetInt32(), 1, 40);

        // The least extra time is the largest shortfall of any first weeks.
        var shortfall = Enumerable.Range(2, Example.Weeks - 1).Max(weeks =>
            Example.Products.Sum(p => p.Hours * p.Demand.Take(weeks).Sum())
            + Example.Products[6].Hours * (400_000 - Example.Products[6].Demand[1])
            - weeks * (Example.WeeklyHours + Factory.MostShifts * Factory.ShiftHours));
        Assert.Equal(shortfall, answer.GetProperty("repair").GetProperty("cost").GetDouble(), 1e-6 * shortfall);
    });

    [Fact]
    public Task Shifts_are_whole() => Serve(Factory.Example(products: 40, weeks: 8), async client =>
    {
        var plan = await client.GetFromJsonAsync<JsonElement>("/plan");
        var best = await client.GetFromJsonAsync<JsonElement>("/shifts");
        var shifts = best.GetProperty("shifts").EnumerateArray().Select(count => count.GetInt32()).ToList();
        Assert.Equal(("Optimal", 8, true), ($"{best.GetProperty("status")}", shifts.Count, shifts.Sum() > 0));
        Assert.True(best.GetProperty("cost").GetDouble() > plan.GetProperty("objective").GetDouble());
    });

    [Fact]
    public void A_restart_with_other_products_goes_on_from_the_saved_basis()
    {
        using var folder = new ScratchFolder();
        var file = folder.PathOf("plan.state");
        var later = Example with { Products = [Example.Products[9] with { Sku = "new" }, .. Example.Products.Skip(2)] };
        Planner[] runs = [new(Example, file), new(Example, file), new(later, file), new(later, null)];
        var (warm, cold) = (runs[2].Result, runs[3].Result);

        Assert.Equal(0, runs[1].Result.Statistics.Pivots);
        Assert.Equal(cold.Objective, warm.Objective, 1e-7 * cold.Objective);
        Assert.InRange(warm.Statistics.Pivots, 1, cold.Statistics.Pivots / 3);
    }

    private static int Pivots(JsonElement answer, string key) =>
        answer.GetProperty(key).GetProperty("pivots").GetInt32();

    private static async Task<JsonElement> Post(HttpClient client, WhatIf change, HttpStatusCode expected)
    {
        using var response = await client.PostAsJsonAsync("/what-if", change);
        Assert.Equal(expected, response.StatusCode);
        return await response.Content.ReadFromJsonAsync<JsonElement>();
    }

    private static async Task Serve(Factory factory, Func<HttpClient, Task> use)
    {
        await using var app = PlanningService.Build(
            factory, ["--urls", "http://127.0.0.1:0", "--Logging:LogLevel:Default", "None"]);
        await app.StartAsync();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        client.BaseAddress = new Uri(app.Urls.Single());
        await use(client);
    }
}
