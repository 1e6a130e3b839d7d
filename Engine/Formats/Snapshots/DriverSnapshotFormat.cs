namespace Boxstep;

/// <summary>
/// The contents of a driver state's snapshot. The solutions come first, then the oracle's cuts, and then the cuts that
/// are held: each is one of the oracle's, or a sum of some. So what several cuts share is stored once.
/// </summary>
internal static class DriverSnapshotFormat
{
    /// <exception cref="ArgumentException">A cut has a solution, and there is no function to encode it.</exception>
    public static void Write(BoxstepState state, Func<object, byte[]>? encodeSolution, SnapshotWriter output)
    {
        Cut[] own =
            [.. state.Cuts.SelectMany(held => PartsOf(held.Cut)?.Select(part => part.Cut) ?? [held.Cut]).Distinct()];
        object[] solutions =
            [.. own.Select(cut => cut.Solution).Distinct(ReferenceEqualityComparer.Instance).OfType<object>()];
        if (solutions.Length > 0 && encodeSolution is null)
            throw new ArgumentException(
                "The cuts have solutions, so a function has to encode them.", nameof(encodeSolution));
        var cutPlaces = own.Select((cut, k) => (cut, k)).ToDictionary();
        var solutionPlaces = solutions.Select((solution, k) => (solution, k))
            .ToDictionary<object, int>(ReferenceEqualityComparer.Instance);

        output.Flag(state.Sense == Sense.Maximize);
        output.Integer(state.ComponentCount);
        output.Many(state.Point, output.Number);
        output.Number(state.BoxSize ?? 0);
        output.Number(state.Step ?? 0);
        foreach (var numbers in (double[]?[])[state.Scales, state.SummedWeights])
        {
            output.Flag(numbers is not null);
            output.Many(numbers ?? [], output.Number);
        }

        output.Many(solutions, solution => output.Block(encodeSolution!(solution)));
        output.Many(own, cut =>
        {
            output.Integer(cut.Solution is null ? 0 : 1 + solutionPlaces[cut.Solution]);
            WriteFunction(cut, output);
        });
        output.Many(state.Cuts, held =>
        {
            WriteHeld(held.Cut, cutPlaces, output);
            output.Number(held.Weight);
            output.Integer(held.Age);
        });
    }

    public static BoxstepState Read(SnapshotReader input, Func<byte[], object>? decodeSolution)
    {
        var (sense, components) = (input.Flag() ? Sense.Maximize : Sense.Minimize, input.Below(int.MaxValue));
        var point = input.Many(input.Finite);
        var (box, step) = (input.Finite(), input.Finite());
        var (scales, weights) = (Optional(point.Length), Optional(components));
        input.Require(box >= 0 && step >= 0 && scales?.All(scale => scale > 0) != false, "a size is out of range");

        var blocks = input.Many(input.Block);
        if (blocks.Length > 0 && decodeSolution is null)
            throw new ArgumentException(
                "The cuts have solutions, so a function has to decode them.", nameof(decodeSolution));
        object?[] solutions = [null, .. blocks.Select(block => decodeSolution!(block))];
        var own = input.Many(() => ReadCut(solutions[input.Below(solutions.Length)]));
        var cuts = input.Many(() => (Cut: ReadHeld(), Weight: input.Finite(), Age: input.Below(int.MaxValue)));
        input.Require(weights is null || cuts.All(held => held.Cut.Component <= 0), "a cut is of no component");
        return new BoxstepState(point)
        {
            Sense = sense,
            ComponentCount = components,
            BoxSize = box > 0 ? box : null,
            Step = step > 0 ? step : null,
            Scales = scales,
            SummedWeights = weights,
            Cuts = cuts,
        };

        double[]? Optional(int length)
        {
            var (isThere, numbers) = (input.Flag(), input.Many(input.Finite));
            input.Require(numbers.Length == (isThere ? length : 0), "a list has the wrong length");
            return isThere ? numbers : null;
        }

        Cut ReadHeld() => input.Flag()
            ? ReadCut(new SummedCuts(input.Many(() => new WeightedCut(own[input.Below(own.Length)], input.Finite()))))
            : own[input.Below(own.Length)];

        Cut ReadCut(object? solution)
        {
            var component = input.Below((weights is null ? components : Math.Max(1, components)) + 1L) - 1;
            var (sign, constant) = (input.Flag() ? 1 : -1, input.Finite());
            var coordinates = input.Many(() => input.Below(point.Length));
            input.Require(coordinates.Distinct().Count() == coordinates.Length, "a cut repeats a coordinate");
            var slope = Array.ConvertAll(coordinates, _ => input.Finite());
            return new Cut(component, constant, coordinates, slope, solution, sign);
        }
    }

    private static WeightedCut[]? PartsOf(Cut cut) => (cut.Solution as SummedCuts)?.Parts;

    private static void WriteHeld(Cut cut, Dictionary<Cut, int> places, SnapshotWriter output)
    {
        output.Flag(PartsOf(cut) is not null);
        if (PartsOf(cut) is not { } parts)
        {
            output.Integer(places[cut]);
            return;
        }

        output.Many(parts, part =>
        {
            output.Integer(places[part.Cut]);
            output.Number(part.Weight);
        });
        WriteFunction(cut, output);
    }

    private static void WriteFunction(Cut cut, SnapshotWriter output)
    {
        output.Integer(cut.Component + 1);
        output.Flag(cut.Sign > 0);
        output.Number(cut.Constant);
        output.Many(cut.Coordinates.ToArray(), output.Integer);
        foreach (var entry in cut.Slope)
            output.Number(entry);
    }
}
