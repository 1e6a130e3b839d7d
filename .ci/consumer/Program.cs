using System.Text.Json;
using System.Text.Json.Serialization;
using Boxstep;

var plan = await new SimplexSolver(LpFile.Read(args[0])).SolveAsync();

// Twenty points on a line: four medians, each in the middle of five, cost 4 × (2 + 1 + 0 + 1 + 2).
double[] costs = [.. Enumerable.Range(0, 400).Select(k => Math.Abs(k / 20 - k % 20))];
var depots = new PMedianSolver(new PMedianProblem(20, 20, costs, 4)).Solve();

var json = JsonSerializer.Serialize(depots, Results.Default.PMedianResult);
Console.WriteLine($"{plan.Status} {plan.Objective:F3}, {depots.Status} {depots.Objective:F3}, {json}");

// The generator runs for a class, a struct and a generic type.
[JsonSerializable(typeof(PMedianResult))]
[JsonSerializable(typeof(FlowResult))]
[JsonSerializable(typeof(ModelProgress))]
[JsonSerializable(typeof(BranchAndBoundResult<int[]>))]
internal sealed partial class Results : JsonSerializerContext;
