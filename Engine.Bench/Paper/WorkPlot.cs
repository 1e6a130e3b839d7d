using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Boxstep.Bench;

/// <summary>An experiment's time at each β, as a multiple of the default's.</summary>
internal sealed record WorkCurve(string Name, (double Size, double Work)[] Points);

/// <summary>Draws work against β, with both axes logarithmic.</summary>
internal static class WorkPlot
{
    private static readonly string[] Colours =
        ["#0072B2", "#D55E00", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#444444"];

    public static void Write(string path, IEnumerable<WorkCurve> curves)
    {
        var plot = new PlotModel
        {
            Background = OxyColors.White,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultColors = Array.ConvertAll(Colours, OxyColor.Parse),
            PlotMargins = new OxyThickness(70, 10, 20, 50),
        };
        plot.Legends.Add(new Legend { LegendLineSpacing = 6, LegendPadding = 30, LegendMargin = 30 });
        plot.Axes.Add(Axis(AxisPosition.Bottom, "box size β"));
        plot.Axes.Add(Axis(AxisPosition.Left, "time, as a multiple of the default's"));
        plot.Annotations.Add(
            new LineAnnotation { Type = LineAnnotationType.Horizontal, Y = 1, Color = OxyColors.Gray });
        foreach (var (name, points) in curves)
        {
            var line = new LineSeries { Title = name, MarkerType = MarkerType.Circle, MarkerSize = 3 };
            line.Points.AddRange(points.Select(point => new DataPoint(point.Size, point.Work)));
            plot.Series.Add(line);
        }
        var svg = new SvgExporter { Width = 800, Height = 460, IsDocument = false };
        svg.UseVerticalTextAlignmentWorkaround = true;
        OutputFile.WriteText(path, output => output.WriteLine(svg.ExportToString(plot)));
    }

    private static LogarithmicAxis Axis(AxisPosition position, string title) => new()
    {
        Position = position,
        Title = title,
        AxisTitleDistance = 14,
        MinimumPadding = 0.04,
        MaximumPadding = 0.04,
    };
}
