namespace Boxstep;

/// <summary>The units in which the driver sees the prices of roads.</summary>
internal static class DelayScales
{
    /// <summary>The delay to expect of a link, as a share of its own time and the mean time together.</summary>
    private const double UsualDelay = 0.1;

    /// <summary>Each link's own time, evened out with the others'. The time of a barred link does not count.</summary>
    public static double[] Of(RoadLink[] links)
    {
        var limit = OrdinaryCosts.Limit(Array.ConvertAll(links, link => link.FreeFlowTime));
        var congestible = links.Where(link => link.IsCongestible);
        var mean = OrdinaryCosts.Mean([.. congestible.Select(link => link.FreeFlowTime)], limit);
        return Array.ConvertAll(links, link => UsualDelay * (Math.Min(link.FreeFlowTime, limit) + mean));
    }
}
