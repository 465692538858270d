using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Journal;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Results;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>Reads the sweeps and runs of a store of any format, and changes nothing.</summary>
internal sealed class StoreContents(Store store, IReadable source, int format)
{
    public StoredRuns Runs(string sweep) => new(store.Database, source, format, sweep);

    /// <summary>Replays the journal without an actor system, which any process may do while another writes.</summary>
    public Catalog ReadCatalog()
    {
        try
        {
            var events = source.Read(connection =>
                format == Schema.Current
                    ? JournalTable.Read(connection)
                    : OldFormats.Events(store.Database, connection, format)
            );
            return events.Aggregate(Catalog.Empty, (catalog, stored) => catalog.Apply(stored.Change));
        }
        catch (Exception error) when (JournalTable.IsDamage(error))
        {
            throw new IOException(JournalTable.Damaged(store.Database, error), error);
        }
    }

    /// <summary>What the store holds for the current file of this sweep.</summary>
    /// <exception cref="BadInputException">There is no such sweep.</exception>
    public SweepResults Results(string name) => new(store.Parse(ReadCatalog().Require(name)), Runs(name));
}
