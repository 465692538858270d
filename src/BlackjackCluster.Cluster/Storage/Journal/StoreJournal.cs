using System.Collections.Immutable;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Persistence;
using Akka.Persistence.Journal;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage.Journal;

/// <summary>Hands the journal plugin its store.</summary>
internal sealed class StoreJournalSetup(Database database) : Setup
{
    public Database Database => database;
}

/// <summary>
/// The Akka.Persistence plugin for the one persistent actor, the coordinator. It uses the store's own connections
/// and makes no table, so it has no set-up that could fail apart from the store's.
/// </summary>
internal sealed class StoreJournal : AsyncWriteJournal
{
    private readonly JournalTable events = new(Context.System.Settings.Setup.Get<StoreJournalSetup>().Value.Database);

    public override Task<long> ReadHighestSequenceNrAsync(
        string persistenceId,
        long fromSequenceNr,
        CancellationToken cancellationToken
    ) => Task.Run(events.LastNumber, cancellationToken);

    public override Task ReplayMessagesAsync(
        IActorContext context,
        string persistenceId,
        long fromSequenceNr,
        long toSequenceNr,
        long max,
        Action<IPersistentRepresentation> recoveryCallback
    ) =>
        Task.Run(() =>
        {
            var wanted = events
                .Read()
                .Where(stored => stored.Number >= fromSequenceNr && stored.Number <= toSequenceNr);
            foreach (var (number, change) in wanted.Take(int.CreateSaturating(max)))
                recoveryCallback(new Persistent(change, number, persistenceId));
        });

    protected override async Task<IImmutableList<Exception>?> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages,
        CancellationToken cancellationToken
    )
    {
        var batch = messages
            .SelectMany(write => (IEnumerable<IPersistentRepresentation>)write.Payload)
            .Select(persistent => new StoredEvent(persistent.SequenceNr, (IMessage)persistent.Payload))
            .ToList();
        await Task.Run(() => events.Append(batch), cancellationToken);

        // Akka takes this to mean that no single event was rejected.
        return null;
    }

    protected override Task DeleteMessagesToAsync(
        string persistenceId,
        long toSequenceNr,
        CancellationToken cancellationToken
    ) => Task.FromException(new NotSupportedException("The journal prunes itself when a sweep is deleted."));
}
