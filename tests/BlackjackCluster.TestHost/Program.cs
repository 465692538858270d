using BlackjackCluster.Cli;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Simulators;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.TestHost;

// bjc itself, with faults that the environment switches on. None changes a result that is computed.
var faults = Faults.FromEnvironment();
for (var i = 0; i < Methods.All.Count; i++)
{
    var create = Methods.All[i].Create;
    Methods.All[i] = Methods.All[i] with
    {
        Create = (cells, settings, seed) => new FaultyOptimizer(create(cells, settings, seed), seed, faults),
    };
}

Versions.Own = Versions.Own with { Streams = faults.Streams ?? Versions.Own.Streams };
CoreShare.Turns = faults.Turns ?? CoreShare.Turns;
return Bjc.Run(args);
