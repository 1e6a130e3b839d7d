using System.Text.Json.Serialization;

namespace Boxstep.Sample;

/// <summary>
/// The endpoints. <c>--urls</c> says where to listen, and <c>--state FILE</c> where to keep the basis.
/// </summary>
public static class PlanningService
{
    public static WebApplication Build(Factory factory, string[] args)
    {
        var builder = WebApplication.CreateSlimBuilder(args);
        builder.Services.ConfigureHttpJsonOptions(
            json => json.SerializerOptions.Converters.Add(new JsonStringEnumConverter()));
        var (app, planner) = (builder.Build(), new Planner(factory, builder.Configuration["state"]));
        app.MapGet("/plan", () => planner.Result);
        app.MapPost("/what-if", planner.TryAsync);
        app.MapGet("/shifts", planner.WholeShiftsAsync);
        return app;
    }

    private static void Main(string[] args) => Build(Factory.Example(), args).Run();
}
