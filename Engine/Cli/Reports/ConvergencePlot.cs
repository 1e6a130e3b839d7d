using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Boxstep.Cli;

/// <summary>Draws a solve against its oracle calls: objective and bound, their gap, and the box.</summary>
internal static class ConvergencePlot
{
    private static readonly OxyColor Blue = OxyColor.FromRgb(0x00, 0x72, 0xB2);
    private static readonly OxyColor Orange = OxyColor.FromRgb(0xD5, 0x5E, 0x00);
    private static readonly OxyColor Grey = OxyColor.FromRgb(0x44, 0x44, 0x44);

    public static void Write(
        string path, string input, Answer answer, IReadOnlyList<ModelProgress> history, OutputHost host)
    {
        var title = $"{Path.GetFileName(input)}: {Outcome(answer)}";
        var plot = new PlotModel
        {
            Title = string.Concat(title.Select(letter => System.Xml.XmlConvert.IsXmlChar(letter) ? letter : ' ')),
            TitleFontSize = 15,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderThickness = new OxyThickness(0),
            PlotMargins = new OxyThickness(110, 15, 20, 55),
        };
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 40,
            LegendPadding = 16,
            LegendMargin = 0,
        });
        var calls = new LinearAxis { Title = "oracle calls", Minimum = 0, MinimumMajorStep = 1, StringFormat = "0" };
        (calls.Position, calls.AxisTitleDistance) = (AxisPosition.Bottom, 14);
        plot.Axes.Add(Styled(calls));

        // Subgradient steps and searches may end without a box.
        var hasBox = history.Any(state => double.IsFinite(state.BoxSize) && state.BoxSize > 0);
        var values = Panel(plot, ValueAxis(history), "objective", hasBox ? 0.5 : 0.25, 1);

        // Wider, so that it still shows where the bound lies on it.
        var best = Steps(history, state => state.Objective, values, Blue, "best solution");
        best.StrokeThickness = 4;
        plot.Series.Add(best);
        plot.Series.Add(Steps(history, state => state.Bound, values, Orange, "proved bound"));
        AddLogarithmic(plot, history, "relative gap", hasBox ? 0.25 : 0, state => state.Gap);
        if (hasBox)
        {
            plot.Series.Add(Moves(history, values));
            AddLogarithmic(plot, history, "box size", 0, state => state.BoxSize);
        }

        // The legend is clipped to a narrow guess at its width, so it ends in spaces.
        plot.Series.Last(series => series.Title is not null).Title += "        ";

        // Not every viewer knows the attribute that aligns text vertically.
        var svg = new SvgExporter { Width = 900, Height = 700, UseVerticalTextAlignmentWorkaround = true };
        svg.IsDocument = false;
        OutputFile.WriteText(path, output => output.WriteLine(svg.ExportToString(plot)), host);
    }

    private static string Outcome(Answer answer) => Spelling.Of(answer.Status)
        + (Summary.Number(answer.Objective) is { } objective ? $", objective {objective}" : "")
        + (Summary.Number(answer.Bound) is { } bound ? $", bound {bound}" : "");

    // The first values are often wild, and would flatten all that follows.
    private static LinearAxis ValueAxis(IReadOnlyList<ModelProgress> history)
    {
        var axis = new LinearAxis { LabelFormatter = value => Summary.Number(value, digits: 9) };
        var later = history.Skip(history.Count / 20);
        double[] shown =
            [.. later.SelectMany(state => new[] { state.Objective, state.Bound }).Where(double.IsFinite)];
        if (shown.Length > 0 && 0.05 * (shown.Max() - shown.Min()) is var margin && margin > 1e-9 * Math.Abs(shown[^1]))
            (axis.Minimum, axis.Maximum) = (shown.Min() - margin, shown.Max() + margin);
        return axis;
    }

    private static void AddLogarithmic(
        PlotModel plot, IReadOnlyList<ModelProgress> history, string title, double from,
        Func<ModelProgress, double> measure)
    {
        double[] exponents = [.. history.Select(Exponent).Where(double.IsFinite).DefaultIfEmpty()];
        var (least, most) = (Math.Floor(exponents.Min() - 0.05), Math.Ceiling(exponents.Max() + 0.05));
        var axis = new LinearAxis
        {
            Minimum = least,
            Maximum = most,
            MajorStep = Math.Ceiling((most - least) / 4),
            LabelFormatter = exponent => Summary.Number(Math.Pow(10, exponent), digits: 3),
        };
        plot.Series.Add(Steps(history, Exponent, Panel(plot, axis, title, from, from + 0.2), Grey, title: null));

        // What is left of a closed gap is rounding error.
        double Exponent(ModelProgress state) => measure(state) > 1e-12 ? Math.Log10(measure(state)) : double.NaN;
    }

    private static Axis Panel(PlotModel plot, Axis axis, string title, double from, double to)
    {
        (axis.Key, axis.Title, axis.StartPosition, axis.EndPosition) = (title, title, from, to);
        axis.AxisTitleDistance = 32;
        plot.Axes.Add(Styled(axis));
        return axis;
    }

    private static Axis Styled(Axis axis)
    {
        (axis.AxislineStyle, axis.MinorTickSize) = (LineStyle.Solid, 0);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(0xE8, 0xE8, 0xE8));
        return axis;
    }

    private static StairStepSeries Steps(
        IReadOnlyList<ModelProgress> history, Func<ModelProgress, double> measure, Axis axis, OxyColor colour,
        string? title)
    {
        var series = new StairStepSeries { Title = title, Color = colour, YAxisKey = axis.Key };
        series.Points.AddRange(history
            .Select(state => new DataPoint(state.OracleCalls, measure(state)))
            .Where(point => double.IsFinite(point.Y)));
        return series;
    }

    private static ScatterSeries Moves(IReadOnlyList<ModelProgress> history, Axis axis)
    {
        var series = new ScatterSeries
        {
            Title = "the box moves",
            MarkerType = MarkerType.Circle,
            MarkerSize = 3,
            MarkerFill = Grey,
            YAxisKey = axis.Key,
        };
        series.Points.AddRange(history
            .Where((state, k) => state.Boxes > (k > 0 ? history[k - 1].Boxes : 0) && double.IsFinite(state.CenterValue))
            .Select(state => new ScatterPoint(state.OracleCalls, state.CenterValue)));
        return series;
    }
}
