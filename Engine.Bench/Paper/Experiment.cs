namespace Boxstep.Bench;

/// <summary>
/// One of the paper's tables: some instances, the paper's settings for them, and the box sizes to try.
/// </summary>
/// <param name="Name">The table's name in the paper.</param>
/// <param name="Subject">What is solved, and from where.</param>
/// <param name="Settings">The paper's options, but for the box.</param>
/// <param name="Sizes">The values of β.</param>
/// <param name="Instances">Each solves one instance from scratch with given options.</param>
internal sealed record Experiment(
    string Name, string Subject, BoxstepOptions Settings, double[] Sizes,
    Func<BoxstepOptions, ModelResult>[] Instances);
