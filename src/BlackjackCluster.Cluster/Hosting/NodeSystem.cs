using Akka;
using Akka.Actor;
using Akka.Cluster.Hosting;
using Akka.Hosting;
using Akka.Hosting.Logging;
using Akka.Persistence.Hosting;
using Akka.Persistence.Sql.Hosting;
using Akka.Remote.Hosting;
using Akka.Remote.Transport.DotNetty;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Internal;

namespace BlackjackCluster.Cluster;

/// <summary>One actor system of a node. A node that was downed cannot return with it, and builds another.</summary>
internal sealed class NodeSystem : IDisposable
{
    private const string SingletonName = "leader";

    private readonly ServiceProvider services;
    private readonly CancellationTokenSource stopped = new();
    private readonly CoordinatedShutdown shutdown;

    private NodeSystem(ServiceProvider services, NodeContext context)
    {
        (this.services, Context, Stopped) = (services, context, stopped.Token);
        System = services.GetRequiredService<ActorSystem>();
        Cluster = Akka.Cluster.Cluster.Get(System);
        Operator = ActorRegistry.For(System).TryGet<OperatorActor>(out var actor) ? actor : ActorRefs.Nobody;
        shutdown = CoordinatedShutdown.Get(System);
    }

    public NodeContext Context { get; }

    public ActorSystem System { get; }

    public Akka.Cluster.Cluster Cluster { get; }

    public IActorRef Operator { get; }

    public CancellationToken Stopped { get; }

    /// <summary>Whether it ended because an operator told it to leave.</summary>
    public bool HasLeft => shutdown.ShutdownReason is CoordinatedShutdown.ClusterLeavingReason;

    public static async Task<NodeSystem> StartAsync(ClusterNode owner)
    {
        var options = owner.Options;
        var settings = NodeHocon.For(options);
        var context = new NodeContext(owner, NodeTiming.From(settings));
        var bind = options.Listen.Bindable();
        var advertised = options.Advertise ?? options.Listen;
        var basics = new ServiceCollection()
            .AddSingleton(options.Logging)
            .AddLogging()
            .AddSingleton<IHostApplicationLifetime, ApplicationLifetime>();
        var services = basics
            .AddAkka(HostAndPort.SystemName, akka =>
            {
                akka.ConfigureLoggers(loggers => loggers.ClearLoggers().AddLogger<AkkaLogActor>())
                    .AddSetup(new LoggerFactorySetup(options.Logging))
                    .AddSetup(
                        new DotNettySslSetup(
                            options.Key.Certificate,
                            suppressValidation: false,
                            requireMutualAuthentication: true,
                            validateCertificateHostname: false,
                            (certificate, _, _, _, _) => options.Key.Matches(certificate)
                        )
                    )
                    .WithRemoting(
                        new RemoteOptions
                        {
                            HostName = bind.Address.ToString(),
                            Port = bind.Port,
                            PublicHostName = advertised.ToAkka().Host,
                            PublicPort = advertised.Port == 0 ? null : advertised.Port,
                        }
                    )
                    .WithClustering(
                        new ClusterOptions
                        {
                            Roles =
                                options.Store is not null && options.Threads > 0
                                    ? [options.Role, NodeOptions.WorkerRole]
                                    : [options.Role],
                        }
                    )
                    .WithStrictSerialization()
                    .WithActors((system, registry) => StartActors(system, registry, context));
                if (options.Store is { Database: var database })
                {
                    akka.WithSqlPersistence(database.ConnectionString, database.Provider, PersistenceMode.Journal)
                        .WithSingleton<LeaderActor>(
                            SingletonName,
                            Props.Create(() => new LeaderActor(context)).WithDispatcher(NodeHocon.OwnThread),
                            new ClusterSingletonOptions
                            {
                                Role = NodeOptions.CoordinatorRole,
                                TerminationMessage = new StepDown(),
                            },
                            createProxyToo: false
                        );
                }

                options.Extend?.Invoke(akka, owner);
                akka.AddHocon(settings, HoconAddMode.Prepend);
            })
            .BuildServiceProvider();

        try
        {
            // Most settings are read here. A failure inside the hosted service also prints a stack trace to standard output.
            _ = Akka.Cluster.Cluster.Get(services.GetRequiredService<ActorSystem>()).DowningProvider;
            foreach (var service in services.GetServices<IHostedService>())
                await service.StartAsync(CancellationToken.None);
        }
        catch (Exception error) when (options.Hocon.Length > 0)
        {
            throw new Game.BadInputException(
                $"--hocon: Akka cannot start with these settings. {error.GetBaseException().Message}"
            );
        }

        return new NodeSystem(services, context);
    }

    /// <summary>Hands back work in progress, stores it if this node leads, and ends. Leaving is for a cluster that can hear it.</summary>
    public async Task StopAsync(bool leave)
    {
        await shutdown.Run(
            leave ? CoordinatedShutdown.ClrExitReason.Instance : CoordinatedShutdown.ClusterDowningReason.Instance
        );
        await stopped.CancelAsync();
    }

    public void Dispose()
    {
        services.Dispose();
        stopped.Dispose();
    }

    private static void StartActors(ActorSystem system, IActorRegistry registry, NodeContext context)
    {
        var node = system.ActorOf(Props.Create(() => new NodeActor(context)), NodeActor.Name);
        system.ActorOf(Props.Create(() => new MembershipActor(context)), "membership");
        if (context.Options.Store is not null)
        {
            // The journal takes the longest of all to start, so it starts while the cluster forms.
            Akka.Persistence.Persistence.Instance.Apply(system).JournalFor(null);
            registry.Register<OperatorActor>(
                system.ActorOf(Props.Create(() => new OperatorActor(context)), "operator")
            );
        }

        CoordinatedShutdown
            .Get(system)
            .AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "checkpoint", async () =>
            {
                // A generation that outlasts the wait is computed again later, which is no fault.
                await Task.WhenAll(node.Ask<Done>(new Drain(), SweepBoard.WrapUpTime * 2), StepDownAsync(system))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

                // Akka's cluster now stops and drops its own last messages. log-dead-letters-during-shutdown begins too late to cover them.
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
