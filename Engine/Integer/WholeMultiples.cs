namespace Boxstep;

/// <summary>Finds the step of which some numbers are all whole multiples.</summary>
internal static class WholeMultiples
{
    /// <summary>The largest such step, or 0 if the largest number would be more than so many of them.</summary>
    /// <param name="values">The numbers. Zeros have no say.</param>
    /// <param name="mostSteps">The largest multiple that is of use.</param>
    /// <param name="error">How far a number may be from its multiple, as a share of itself.</param>
    public static double Step(ReadOnlySpan<double> values, double mostSteps, double error)
    {
        var (largest, step) = (VectorKernels.MaxMagnitude(values), 0.0);
        foreach (var value in values)
        {
            if (value == 0 || (step > 0 && IsMultiple(value, step, error)))
                continue;

            // Each step divides the one before, so it is computed from that one and gathers no error.
            step = step == 0 ? Math.Abs(value) : step / Denominator(Math.Abs(value) / step, mostSteps, error);
            if (!(step * mostSteps >= largest))
                return 0;
        }

        return step;
    }

    private static bool IsMultiple(double value, double step, double error) =>
        value / step is var ratio && Math.Abs(ratio - Math.Round(ratio)) <= error * Math.Abs(ratio);

    /// <summary>The least multiplier that makes a ratio whole, by its continued fraction; infinite if none.</summary>
    private static double Denominator(double ratio, double limit, double error)
    {
        var (before, denominator, rest) = (0.0, 1.0, ratio - Math.Floor(ratio));
        while (!IsMultiple(ratio * denominator, 1, error))
        {
            var whole = Math.Floor(1 / rest);
            (before, denominator, rest) = (denominator, whole * denominator + before, 1 / rest - whole);
            if (!(denominator <= limit))
                return double.PositiveInfinity;
        }

        return denominator;
    }
}
