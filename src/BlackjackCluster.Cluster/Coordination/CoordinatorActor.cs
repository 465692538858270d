using Akka.Actor;
using Akka.Persistence;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.SweepFiles;
using Google.Protobuf;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cluster.Coordination;

/// <summary>
/// Owns the sweeps. Operators send their changes here. It stores each change in its journal, then passes it down to
/// its dispatcher, which leases the work, and then answers.
/// </summary>
internal sealed class CoordinatorActor : ReceivePersistentActor
{
    private readonly NodeContext node;
    private readonly long term;
    private readonly IActorRef leader;
    private readonly TermFaults faults;
    private readonly ILogger log;
    private readonly List<(string Name, IActorRef Requester)> awaitingDeletion = [];
    private Catalog catalog = Catalog.Empty;
    private IActorRef dispatcher = ActorRefs.Nobody;

    public CoordinatorActor(NodeContext node, long term, IActorRef leader, TermFaults faults)
    {
        this.node = node;
        this.term = term;
        this.leader = leader;
        this.faults = faults;
        log = node.Log;
        Recover<IMessage>(change => catalog = catalog.Apply(change));
        Recover<RecoveryCompleted>(_ => BeginTerm());
        CommandAsync<SubmitSweep>(Submit);
        Command<Checked>(Submit);
        Command<SetSweepState>(SetState);
        Command<DeleteSweep>(Delete);
        CommandAsync<PruneSweep>(Prune);
        Command<RowsDeleted>(EndDeletion);
        Command<SweepCompleted>(Complete);
        Command<Deposed>(leader.Tell);
        Command<StepDown>(_ => dispatcher.IsNobody(), _ => Context.Stop(Self));
        Command<StepDown>(stepDown => dispatcher.Tell(stepDown));
        Command<Terminated>(_ => Context.Stop(Self));
    }

    public override string PersistenceId => Catalog.PersistenceId;

    protected override SupervisorStrategy SupervisorStrategy() => faults.StopOnCrash();

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr)
    {
        cause = TermFaults.CauseOf(cause);
        if (StoreErrors.IsDuplicateKey(cause))
        {
            cause = new DeposedException();
            leader.Tell(new Deposed());
        }
        else
        {
            faults.StoreFailed(cause);
        }

        if (@event is SweepSubmitted or SweepStateChanged or SweepDeleted { RowsRemain: true })
            Refuse(
                RefusalKind.Unavailable,
                $"The change could not be stored: {cause.GetBaseException().Message.TrimEnd('.')}. "
                    + "Repeat it once the store works."
            );
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => faults.StoreFailed(reason);

    /// <summary>The term's first event takes the journal's next number, so an earlier leader's next fails.</summary>
    private void BeginTerm()
    {
        if (catalog.Term > term)
        {
            leader.Tell(new Deposed());
            return;
        }

        Store(new TermStarted { Term = term }, () =>
        {
            dispatcher = Context.Watch(Context.ActorOf(DispatcherProps(), "dispatcher"));
            foreach (var entry in catalog.Sweeps.Values)
            {
                var held =
                    entry.State == SweepState.Running
                    && !node.Options.ResumesStoredSweeps
                    && !node.Wanted.Contains(entry.Name);
                dispatcher.Tell(
                    new SweepChanged(
                        held ? entry with { State = SweepState.Paused, Held = true } : entry,
                        Submitted: false
                    )
                );
            }

            foreach (var name in catalog.Deleting)
                dispatcher.Tell(new DeleteRows(name));
            dispatcher.Tell(new CatalogRecovered());
        });
    }

    private Props DispatcherProps()
    {
        var address = Akka.Cluster.Cluster.Get(Context.System).SelfAddress;

        // The path names this very actor. Its successor of the same name gets no change before its own term is stored.
        var self = Self.Path.ToSerializationFormatWithAddress(address);
        var heartbeats = Props.Create(() => new HeartbeatActor(term, self, node.Timing.Heartbeat));
        return Props.Create(() => new DispatcherActor(node, term, HostAndPort.Of(address).ToString(), heartbeats));
    }

    private async Task Submit(SubmitSweep request)
    {
        try
        {
            var sweep = await Task.Run(() => SweepFile.Parse(request.Text, "the submitted sweep"));
            if (catalog.Deleting.Contains(sweep.Name))
            {
                Refuse(RefusalKind.Unavailable, BeingDeleted(sweep.Name));
                return;
            }

            var before = catalog.Find(sweep.Name);
            await Task.Run(() => ShippedBundles.Check(sweep, request, node.Store.Database));
            Self.Forward(new Checked(sweep, request.Placement, await Task.Run(() => ChangesTo(before, sweep))));
        }
        catch (BadInputException error)
        {
            Refuse(RefusalKind.BadInput, error.Message);
        }
        catch (Exception error) when (StoreErrors.MayPass(error))
        {
            Refuse(RefusalKind.Unavailable, $"The sweep's files could not be looked up: {error.Message}");
        }
    }

    private void Submit(Checked request)
    {
        var name = request.Sweep.Name;
        if (catalog.Deleting.Contains(name))
        {
            Refuse(RefusalKind.Unavailable, BeingDeleted(name));
            return;
        }

        node.Wanted.Add(name);

        // A file that the journal already has is not stored again.
        var same = catalog.Find(name) is { } known && known.Text == request.Sweep.Text ? known : null;
        if (
            same?.Totals is { RunsFailed: 0 }
            || (same?.State == SweepState.Running && same.Placement == request.Placement)
        )
            Accept();
        else if (same?.Placement == request.Placement)
            Store(new SweepStateChanged { Name = name, State = SweepState.Running }, Accept);
        else
            Store(
                new SweepSubmitted
                {
                    Name = name,
                    Text = request.Sweep.Text,
                    Placement = request.Placement,
                },
                Accept
            );

        void Accept()
        {
            log.SweepNow(name, "submitted");
            dispatcher.Tell(new SweepChanged(catalog.Sweeps[name], Submitted: true));
            Sender.Tell(new Accepted { Name = name, Changes = { request.Changes } });
        }
    }

    private static IReadOnlyList<string> ChangesTo(CatalogEntry? before, Sweep sweep)
    {
        try
        {
            return before is null || before.Text == sweep.Text ? [] : SweepChanges.Describe(before.Parse(), sweep);
        }
        catch (BadInputException)
        {
            return ["replaces a file that this bjc cannot read"];
        }
    }

    private void SetState(SetSweepState request)
    {
        if (Find(request.Name) is not { } entry)
            return;
        if (entry.State == SweepState.Finished)
        {
            Sender.Tell(new Accepted { Name = entry.Name });
            return;
        }

        node.Wanted.Add(entry.Name);
        Store(new SweepStateChanged { Name = entry.Name, State = request.State }, () =>
        {
            log.SweepNow(entry.Name, Names.Of(request.State));
            dispatcher.Tell(new SweepChanged(catalog.Sweeps[entry.Name], Submitted: false));
            Sender.Tell(new Accepted { Name = entry.Name });
        });
    }

    /// <summary>
    /// The sweep leaves the catalog before its first row goes, so nobody reads half of it. If this leader stops half
    /// way, the next one deletes the rest.
    /// </summary>
    private void Delete(DeleteSweep request)
    {
        var name = request.Name;
        if (catalog.Deleting.Contains(name))
        {
            awaitingDeletion.Add((name, Sender));
        }
        else if (Find(name) is not null)
        {
            awaitingDeletion.Add((name, Sender));
            Store(new SweepDeleted { Name = name, RowsRemain = true }, () => dispatcher.Tell(new DeleteRows(name)));
        }
    }

    private void EndDeletion(RowsDeleted deleted) => Store(new SweepDeleted { Name = deleted.Name }, () =>
        {
            log.SweepNow(deleted.Name, "deleted");
            foreach (var (name, requester) in awaitingDeletion.Where(waiting => waiting.Name == deleted.Name))
                requester.Tell(new Accepted { Name = name });
            awaitingDeletion.RemoveAll(waiting => waiting.Name == deleted.Name);
        });

    /// <summary>This actor takes no other change meanwhile, so the sweep stays finished and nothing writes its rows.</summary>
    private async Task Prune(PruneSweep request)
    {
        if (Find(request.Name) is not { } entry)
            return;
        if (entry.State != SweepState.Finished)
        {
            Refuse(
                RefusalKind.BadInput,
                $"{entry.Name} is not finished, and its runs need their checkpoints until it is."
            );
            return;
        }

        try
        {
            var pruner = new SweepPruner(node.Store, new RunWriter(node.Store.Database, term), entry.Name);
            var (runs, agents) = await Task.Run(() => pruner.Prune(request.Checkpoints));
            var checkpoints = request.Checkpoints ? $", and the checkpoints of {agents:N0} more" : "";
            var outcome = $"Dropped {runs:N0} runs that the file of {entry.Name} does not name{checkpoints}.";
            Sender.Tell(new Accepted { Name = entry.Name, Changes = { outcome } });
        }
        catch (Exception error)
        {
            Refuse(RefusalKind.Unavailable, $"Pruning stopped, and is safe to repeat. {error.Message}");
        }
    }

    private void Complete(SweepCompleted done)
    {
        // The sweep may have changed since the dispatcher saw it finish. It is then read and reported again.
        if (ReferenceEquals(catalog.Find(done.Entry.Name), done.Entry))
            Store(new SweepFinished { Progress = done.Totals }, () => log.SweepNow(done.Entry.Name, "finished"));
    }

    private CatalogEntry? Find(string name)
    {
        var entry = catalog.Find(name);
        if (entry is null)
            Refuse(RefusalKind.NotFound, Catalog.Unknown(name, catalog.Names));
        return entry;
    }

    private static string BeingDeleted(string name) =>
        $"An earlier sweep named '{name}' is still being deleted. 'bjc sweep delete {name}' waits for that to end.";

    private void Refuse(RefusalKind kind, string reason) =>
        Sender.Tell(new Refused { Kind = (int)kind, Reason = reason });

    private void Store(IMessage change, Action then) => Persist(change, stored =>
        {
            catalog = catalog.Apply(stored);
            faults.StoreWorks();
            then();
        });

    private sealed record Checked(Sweep Sweep, Placement Placement, IReadOnlyList<string> Changes);
}
