using Boxstep;

var plan = new SimplexSolver(LpFile.Read(args[0])).Solve();

// Twenty points on a line: four medians, each in the middle of five, cost 4 × (2 + 1 + 0 + 1 + 2).
double[] costs = [.. Enumerable.Range(0, 400).Select(k => Math.Abs(k / 20 - k % 20))];
var depots = new PMedianSolver(new PMedianProblem(20, 20, costs, 4)).Solve();

Console.WriteLine($"{plan.Status} {plan.Objective:F3}, {depots.Status} {depots.Objective:F3}");
