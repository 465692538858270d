using System.Data.Common;
using System.Runtime.Serialization;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage.Databases;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage.Journal;

internal sealed record StoredEvent(long Number, IMessage Change);

/// <summary>
/// The coordinator's events, which Akka.Persistence.Sql writes and replays. This reads them without an actor system,
/// and prunes them.
/// </summary>
internal static class JournalTable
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

    /// <summary>Reads a table, with or without a condition on its rows.</summary>
    public static List<StoredEvent> Read(DbConnection connection, string source = "bjc_events WHERE NOT deleted") =>
        connection.Query(
            $"SELECT sequence_number, message, manifest FROM {source} ORDER BY sequence_number",
            row => new StoredEvent(
                row.GetInt64(0),
                ProtobufSerializer.Parse(row.GetFieldValue<byte[]>(1), row.GetString(2))
            )
        );

    /// <summary>
    /// Empties the events that no replay needs. Their rows stay, or a deposed leader could write at a free number.
    /// </summary>
    public static void Prune(DbConnection connection)
    {
        const string Empty = "UPDATE bjc_events SET deleted = TRUE, message = @p1 WHERE sequence_number = @p0";
        foreach (var stored in JournalPruning.Obsolete(Read(connection)))
            connection.Execute(Empty, stored.Number, Array.Empty<byte>());
    }
}
