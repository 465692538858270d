using System.Data.Common;
using System.Runtime.Serialization;
using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage.Journal;

internal sealed record StoredEvent(long Number, IMessage Change);

/// <summary>The table of the coordinator's events. Its numbers rise, with gaps where events were pruned.</summary>
internal sealed class JournalTable(Database database)
{
    /// <summary>Whether an event could not be parsed, or does not follow from those before it.</summary>
    public static bool IsDamage(Exception error) =>
        error
            is InvalidProtocolBufferException
                or SerializationException
                or InvalidDataException
                or KeyNotFoundException;

    public static string Damaged(Database database, Exception error) =>
        $"The journal of the store {database} is damaged: {error.Message} Restore a copy, or name another --store.";

    public List<StoredEvent> Read()
    {
        using var connection = database.Open();
        return Read(connection, "bjc_journal");
    }

    /// <summary>Reads a table, with or without a condition on its rows.</summary>
    public static List<StoredEvent> Read(DbConnection connection, string source) =>
        connection.Query(
            $"SELECT sequence_number, message, manifest FROM {source} ORDER BY sequence_number",
            row => new StoredEvent(
                row.GetInt64(0),
                ProtobufSerializer.Parse(row.GetFieldValue<byte[]>(1), row.GetString(2))
            )
        );

    public long LastNumber()
    {
        using var connection = database.Open();
        return LastNumber(connection);
    }

    /// <exception cref="DeposedException">Another coordinator has written since this one last read.</exception>
    public void Append(IReadOnlyList<StoredEvent> events)
    {
        var deletes = events.Any(stored => stored.Change is SweepDeleted);
        using var connection = database.Open();
        using var transaction = database.Begin(connection);

        // Writers take turns at this row. A unique index would not do, since a pruned number is free again.
        connection.Execute("UPDATE bjc_store SET term = term");
        if (LastNumber(connection) != events[0].Number - 1)
            throw new DeposedException();
        Insert(connection, events);
        if (deletes)
            Prune(connection);
        transaction.Commit();
    }

    public static void Insert(DbConnection connection, IEnumerable<StoredEvent> events)
    {
        foreach (var (number, change) in events)
        {
            connection.Execute(
                "INSERT INTO bjc_journal VALUES (@p0, @p1, @p2)",
                number,
                change.Descriptor.Name,
                change.ToByteArray()
            );
        }
    }

    private static long LastNumber(DbConnection connection) =>
        (long)connection.Scalar("SELECT coalesce(max(sequence_number), 0) FROM bjc_journal")!;

    private static void Prune(DbConnection connection)
    {
        foreach (var stored in JournalPruning.Obsolete(Read(connection, "bjc_journal")))
            connection.Execute("DELETE FROM bjc_journal WHERE sequence_number = @p0", stored.Number);
    }
}
