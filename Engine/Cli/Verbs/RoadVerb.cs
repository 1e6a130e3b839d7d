using System.CommandLine;

namespace Boxstep.Cli;

/// <summary>A verb that reads a road network and its trips from TNTP files.</summary>
internal abstract class RoadVerb : Verb
{
    private readonly Argument<string> network;
    private readonly Argument<string> trips;
    private readonly Option<double?> tollFactor;
    private readonly Option<double?> distanceFactor;

    protected RoadVerb(string name, string description, Takes takes, params string[] examples)
        : base(name, description, takes, examples)
    {
        network = AddFile("NET", "A TNTP network");
        trips = AddFile("TRIPS", "Its TNTP trip table");
        tollFactor = AddFactor("--toll-factor", "toll");
        distanceFactor = AddFactor("--distance-factor", "length");
    }

    protected RoadNetwork ReadRoads(Invocation run) =>
        TntpFile.Read(run.Source(network), run.Source(trips), run.Get(tollFactor), run.Get(distanceFactor));

    private Option<double?> AddFactor(string name, string quantity) => Add(Options.Number(
        name, "F", $"A link costs its time plus F times its {quantity} [default: the files' own, or 0]",
        "from 0 to 1e30", factor => factor is >= 0 and <= TntpMetadata.LargestFactor));
}
