namespace Boxstep;

/// <summary>Reads two-stage stochastic linear programs in the SMPS format of Birge and others (1987).</summary>
public static class SmpsFile
{
    /// <summary>Reads the three files of a problem. Integer variables become continuous, with a warning.</summary>
    /// <param name="core">The program, in MPS.</param>
    /// <param name="time">Which columns and rows belong to which stage.</param>
    /// <param name="stoch">The distributions: discrete INDEP, BLOCKS and SCENARIOS sections.</param>
    /// <exception cref="InputFormatException">
    /// A file is malformed, or there are more than two stages, or a distribution is continuous.
    /// </exception>
    /// <exception cref="IOException">A file cannot be read.</exception>
    public static TwoStageProblem Read(TextSource core, TextSource time, TextSource stoch) =>
        Read(core, time, stoch, out _);

    /// <summary>The same, with the number of the core's integer variables.</summary>
    internal static TwoStageProblem Read(TextSource core, TextSource time, TextSource stoch, out int relaxedCount)
    {
        using var coreText = new TextScanner(core);
        var reader = new MpsReader(coreText, allowsConditions: false);
        relaxedCount = ProgramFile.Relax(reader.Program);
        FileBounds.WarnOfRelaxation(coreText, relaxedCount, reader.DefaultBinaryCount);
        var names = new SmpsCore(reader);
        using var timeText = new TextScanner(time);
        var stages = new SmpsTimeReader(timeText, names);
        using var stochText = new TextScanner(stoch);
        var distributions = new SmpsStochReader(stochText, names, stages).Distributions;
        return new TwoStageProblem(names.Program, stages.FirstStage, distributions);
    }
}
