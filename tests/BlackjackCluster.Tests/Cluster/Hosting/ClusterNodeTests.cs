using Akka.Actor;
using Akka.Hosting;
using Akka.Remote;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Tests.Sweeps;
using Microsoft.Extensions.Logging.Abstractions;

namespace BlackjackCluster.Tests.Cluster.Hosting;

public sealed class ClusterNodeTests
{
    /// <summary>A cluster does this to a node that it admitted and then removed, which may never have heard that it was admitted.</summary>
    [Fact]
    public async Task A_node_that_the_cluster_has_shut_out_joins_with_a_new_actor_system()
    {
        using var folder = new ScratchFolder();
        using var store = Store.Open(folder["store.db"], StoreAccess.Create);
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var options = new NodeOptions(KeyFile.Unsaved(), NullLoggerFactory.Instance) { Hocon = "bjc.lease = 1s" };
        RemoteActorRefProvider? remoting = null;
        var coordinator = new OperatedNode(
            options with
            {
                Store = store,
            },
            OnStart(system => remoting = (RemoteActorRefProvider)system.Provider)
        );
        var coordinating = Task.Run(() => coordinator.RunAsync(stop.Token), stop.Token);
        await ReadyAsync(coordinator);

        var systems = 0;
        var worker = new OperatedNode(
            options with
            {
                Join = [HostAndPort.Of(remoting!.DefaultAddress)],
            },
            OnStart(system =>
            {
                if (++systems == 1)
                    remoting.Quarantine(system.Provider.DefaultAddress, AddressUidExtension.Uid(system));
            })
        );
        var working = Task.Run(() => worker.RunAsync(stop.Token), stop.Token);
        await ReadyAsync(worker);

        await stop.CancelAsync();
        await Task.WhenAll(coordinating, working);
        Assert.InRange(systems, 2, int.MaxValue);

        async Task ReadyAsync(OperatedNode node)
        {
            while (!node.IsReady)
                await Task.Delay(20, stop.Token);
        }
    }

    private static NodeExtension OnStart(Action<ExtendedActorSystem> act) =>
        (akka, _) => akka.WithActors((system, _) => act((ExtendedActorSystem)system));
}
