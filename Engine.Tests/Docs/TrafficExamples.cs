namespace Boxstep.Tests;

public class TrafficExamples
{
    [Fact]
    public void Two_roads_share_the_trips()
    {
        RoadLink[] links =
        [
            new(From: 0, To: 1, Capacity: 10, Length: 1, FreeFlowTime: 10, Congestion: 1, Power: 1),   // 10 + x
            new(From: 0, To: 1, Capacity: 40, Length: 1, FreeFlowTime: 20, Congestion: 1, Power: 1),   // 20 + x/2
        ];
        var roads = new RoadNetwork(nodeCount: 2, links, trips: [new Commodity(0, 1, 30)]);
        var result = new TrafficSolver(roads).Solve();
        var (flow, time) = (result.Flows[0], result.Times[0]);   // about 16.7 and 26.7

        Assert.Equal(50.0 / 3, flow, 0.05);
        Assert.Equal(80.0 / 3, time, 0.05);
    }
}
