using System.Net;
using Akka;
using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Hosting;
using Akka.Hosting.Logging;
using Akka.Remote.Hosting;
using Akka.Remote.Transport.DotNetty;
using BlackjackCluster.Cluster.Coordination;
using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Cluster.Simulators;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Internal;

namespace BlackjackCluster.Cluster.Hosting;

/// <summary>One actor system of a node. A node that was downed cannot return with it, and builds another.</summary>
internal sealed class NodeSystem : IDisposable
{
    private const string SingletonName = "leader";

    private readonly ServiceProvider services;
    private readonly CancellationTokenSource stopped = new();
    private readonly CoordinatedShutdown shutdown;

    private NodeSystem(ServiceProvider services, NodeContext context)
    {
        this.services = services;
        Context = context;
        Stopped = stopped.Token;
        System = services.GetRequiredService<ActorSystem>();
        Cluster = Akka.Cluster.Cluster.Get(System);
        Actors = ActorRegistry.For(System);
        Gateway = Actors.TryGet<GatewaysActor>(out var parent) ? new Gateway(context, parent) : null;
        shutdown = CoordinatedShutdown.Get(System);
    }

    public NodeContext Context { get; }

    public ActorSystem System { get; }

    public Akka.Cluster.Cluster Cluster { get; }

    public IReadOnlyActorRegistry Actors { get; }

    /// <summary>Null on a worker.</summary>
    public Gateway? Gateway { get; }

    public CancellationToken Stopped { get; }

    /// <summary>Whether it ended because an operator told it to leave.</summary>
    public bool HasLeft => shutdown.ShutdownReason is CoordinatedShutdown.ClusterLeavingReason;

    public static async Task<NodeSystem> StartAsync(ClusterNode owner)
    {
        var options = owner.Options;
        var settings = NodeHocon.For(options);
        var context = new NodeContext(options, NodeTiming.From(settings), owner.Wanted);
        var bind = options.Listen.Bindable();
        var services = new ServiceCollection()
            .AddSingleton(options.Logging)
            .AddLogging()
            .AddSingleton<IHostApplicationLifetime, ApplicationLifetime>()
            .AddAkka(HostAndPort.SystemName, akka =>
            {
                akka.ConfigureLoggers(loggers => loggers.ClearLoggers().AddLogger<AkkaLogActor>())
                    .AddSetup(new LoggerFactorySetup(options.Logging))
                    .WithStrictSerialization();
                AddCluster(akka, options, bind);
                akka.WithActors((system, registry) => StartActors(system, registry, context));
                if (options.Store is not null)
                    AddLeader(akka, context);
                owner.Extend(akka, context);
                akka.AddHocon(settings, HoconAddMode.Prepend);
            })
            .BuildServiceProvider();

        try
        {
            // Most settings are read here. Inside the hosted service a failure also prints to standard output.
            _ = Akka.Cluster.Cluster.Get(await CreateSystemAsync(services, settings)).DowningProvider;
            foreach (var service in services.GetServices<IHostedService>())
                await service.StartAsync(CancellationToken.None);
        }
        catch (Exception error) when (options.Hocon.Length > 0)
        {
            throw HoconOverride.Rejected(error);
        }

        return new NodeSystem(services, context);
    }

    /// <summary>
    /// Hands back work in progress, stores it if this node leads, and ends. Leaving is for a cluster that can hear it.
    /// </summary>
    public async Task StopAsync(bool leave)
    {
        await shutdown.Run(
            leave ? CoordinatedShutdown.ClrExitReason.Instance : CoordinatedShutdown.ClusterDowningReason.Instance
        );
        await stopped.CancelAsync();
        if (System.WhenTerminated.IsCompleted)
            await HostingHookAsync();
    }

    public void Dispose()
    {
        services.Dispose();
        stopped.Dispose();
    }

    /// <summary>
    /// After a system ends, Akka.Hosting sets the process's exit code to -1 on a thread of its own, and then stops the
    /// application. If the program returned before that, its own exit code could be overwritten.
    /// </summary>
    private async Task HostingHookAsync()
    {
        var hookHasRun = services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        await Task.Delay(Timeout.Infinite, hookHasRun).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Where its transport fails to start, Akka logs the cause and then waits for ever.</summary>
    private static async Task<ActorSystem> CreateSystemAsync(ServiceProvider services, Config settings)
    {
        var patience = settings.GetTimeSpan("bjc.start-within");
        try
        {
            return await Task.Run(services.GetRequiredService<ActorSystem>).WaitAsync(patience);
        }
        catch (TimeoutException)
        {
            throw new IOException($"Akka has not started within {patience.TotalSeconds} s. The log has the cause.");
        }
    }

    private static void AddCluster(AkkaConfigurationBuilder akka, NodeOptions options, IPEndPoint bind)
    {
        var mutualTls = new DotNettySslSetup(
            options.Key.Certificate,
            suppressValidation: false,
            requireMutualAuthentication: true,
            validateCertificateHostname: false,
            (certificate, _, _, _, _) => options.Key.Pin.Matches(certificate)
        );
        var advertised = options.Advertise ?? options.Listen;
        var remoting = new RemoteOptions
        {
            HostName = bind.Address.ToString(),
            Port = bind.Port,
            PublicHostName = advertised.ToAkka().Host,
            PublicPort = advertised.Port == 0 ? null : advertised.Port,
        };
        var isAlsoWorker = options.Store is not null && options.Threads > 0;
        string[] roles = isAlsoWorker ? [options.Role, NodeOptions.WorkerRole] : [options.Role];

        // Akka.Cluster.Hosting would also load sharding and replicated data, and their serializers, at every start.
        akka.AddSetup(mutualTls)
            .WithRemoting(remoting)
            .WithActorRefProvider(ProviderSelection.Cluster.Instance)
            .AddHocon($"akka.cluster.roles = [{string.Join(", ", roles)}]", HoconAddMode.Prepend)
            .AddHocon(ClusterSingleton.DefaultConfig(), HoconAddMode.Append);
    }

    private static void AddLeader(AkkaConfigurationBuilder akka, NodeContext context) =>
        akka.AddJournal(context.Store.Database)
            .WithActors(
                (system, _) =>
                {
                    var leader = Props.Create(() => new LeaderActor(context)).WithDispatcher(NodeHocon.OwnThread);
                    var settings = ClusterSingletonManagerSettings
                        .Create(system)
                        .WithSingletonName(SingletonName)
                        .WithRole(NodeOptions.CoordinatorRole);
                    system.ActorOf(ClusterSingletonManager.Props(leader, new StepDown(), settings), SingletonName);
                }
            );

    private static void StartActors(ActorSystem system, IActorRegistry registry, NodeContext context)
    {
        var node = system.ActorOf(Props.Create(() => new NodeActor(context)), NodeActor.Name);
        system.ActorOf(Props.Create(() => new MembershipActor(context)), "membership");
        system.ActorOf(Props.Create(() => new ReachActor(context)), ReachActor.Name);
        if (context.Options.Store is not null)
        {
            // The journal starts while the cluster forms.
            Akka.Persistence.Persistence.Instance.Apply(system).JournalFor(null);
            registry.Register<GatewaysActor>(
                system.ActorOf(Props.Create(() => new GatewaysActor(context)), GatewaysActor.Name)
            );
        }

        CoordinatedShutdown
            .Get(system)
            .AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "checkpoint", async () =>
            {
                // A generation that outlasts the wait is computed again later, which is no fault.
                await Task.WhenAll(node.Ask<Done>(new Drain(), SweepBoard.WrapUpTime * 2), StepDownAsync(system))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

                // Akka's cluster now stops and drops its own last messages.
                // log-dead-letters-during-shutdown begins too late to cover them.
                system.EventStream.Unsubscribe(
                    ((ExtendedActorSystem)system).SystemGuardian.GetChild(["deadLetterListener"])
                );
                return Done.Instance;
            });
    }

    private static async Task StepDownAsync(ActorSystem system)
    {
        var identity = await system
            .ActorSelection($"/user/{SingletonName}/{SingletonName}")
            .Ask<ActorIdentity>(new Identify(null), SweepBoard.WrapUpTime);
        if (identity.Subject is { } leader)
            await leader.GracefulStop(SweepBoard.WrapUpTime * 3, new StepDown());
    }
}
