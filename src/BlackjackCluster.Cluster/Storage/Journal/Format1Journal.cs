using System.Data.Common;

namespace BlackjackCluster.Cluster.Storage.Journal;

/// <summary>
/// Format 1 kept its events in a table named <c>journal</c>, laid out by Akka.Persistence.Sql. In a shared database a
/// table of that name may be another program's, or hold another program's rows too.
/// </summary>
internal static class Format1Journal
{
    private const string OwnRows = "persistence_id = 'coordinator' AND identifier = 2603";

    private static readonly string[] Columns =
    [
        "persistence_id",
        "identifier",
        "sequence_number",
        "message",
        "manifest",
    ];

    public static List<StoredEvent> Read(Database database, DbConnection connection) =>
        Columns.Except(database.Columns(connection, "journal")).Any()
            ? []
            : JournalTable.Read(connection, $"journal WHERE {OwnRows}");

    public static void Move(Database database, DbConnection connection)
    {
        var events = Read(database, connection);
        if (events.Count == 0)
            return;
        JournalTable.Insert(connection, events.Except(JournalPruning.Obsolete(events)));
        database.RetireOldJournal(connection, OwnRows);
    }
}
