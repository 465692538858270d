using System.Data.Common;
using System.IO.Compression;
using System.Text;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Journal;
using BlackjackCluster.Cluster.Storage.Sqlite;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>
/// All that bjc knows of formats 1 and 2. A reader takes such a store as it is, and a migration copies what a reader
/// would see into the new tables.
/// </summary>
internal static class OldFormats
{
    /// <summary>
    /// Format 1 kept its events in a table named <c>journal</c>. In a shared database a table of that name may be
    /// another program's, or hold another program's rows too.
    /// </summary>
    private const string OwnEvents = "persistence_id = 'coordinator' AND identifier = 2603";

    private static readonly string[] JournalColumns =
    [
        "persistence_id",
        "identifier",
        "sequence_number",
        "message",
        "manifest",
    ];

    private static readonly Measure Ev = new("ev");

    private static readonly MessageParser<RunRecord> RecordParser = RunRecord.Parser.WithDiscardUnknownFields(true);

    private static readonly MessageParser<OldRecord> OldParser = OldRecord.Parser.WithDiscardUnknownFields(true);

    /// <summary>In the order of the infinite shoe's grades, since a run that trains on adds those to its curve.</summary>
    private static readonly (string Name, Func<OldRecord.Types.Point, double> Of)[] Metrics =
    [
        ("ev", point => point.Ev),
        ("ev_greedy", point => point.EvGreedy),
        ("illegal_share", _ => 0),
        ("amr", point => point.Amr),
        ("amr_reachable", point => point.AmrReachable),
        ("regret_mean", point => point.RegretMean),
        ("regret_max", point => point.RegretMax),
        ("regret_mean_reachable", point => point.RegretMeanReachable),
        ("regret_max_reachable", point => point.RegretMaxReachable),
    ];

    /// <summary>Reads a record of any format. A migration leaves records as they are, so a store can have both.</summary>
    public static RunRecord ParseRecord(byte[] bytes)
    {
        var record = RecordParser.ParseFrom(bytes);
        if (record.GradeNames.Count > 0)
            return record;
        var old = OldParser.ParseFrom(bytes).Curve;
        if (old.All(point => point.CalculateSize() == 0))
            return record;
        record.GradeNames.AddRange(Metrics.Select(metric => metric.Name));
        foreach (var (point, fields) in record.Curve.Zip(old))
            point.Grade.AddRange(Metrics.Select(metric => metric.Of(fields)));
        return record;
    }

    /// <summary>Format 2 packed a bundle under gzip: a version, and each file's name, executable bit and content.</summary>
    public static FileBundle ParseBundle(byte[] packed)
    {
        using var plain = new MemoryStream();
        using (var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress))
            gzip.CopyTo(plain);
        plain.Position = 1;
        using var reader = new BinaryReader(plain);
        List<ShippedFile> files = [];
        while (plain.Position < plain.Length)
            files.Add(new ShippedFile(Encoding.UTF8.GetString(Counted()), reader.ReadBoolean(), Counted()));
        return new FileBundle(files);

        byte[] Counted() => reader.ReadBytes(reader.ReadInt32());
    }

    /// <summary>The tables that bjc made for a store of this format. Format 0 is an empty database.</summary>
    public static string[] TablesOf(int format) =>
        format switch
        {
            0 => [],
            1 => ["bjc_store", "bjc_runs"],
            _ => [.. TablesOf(1), "bjc_journal", "bjc_files", "bjc_pieces", "bjc_proposals", "bjc_revoked_keys"],
        };

    public static List<StoredEvent> Events(Database database, DbConnection connection, int format) =>
        JournalOf(database, connection, format) is { } journal ? JournalTable.Read(connection, journal) : [];

    /// <summary>Neither format has summaries, so this parses every record of the sweep.</summary>
    public static List<RunRow> Rows(DbConnection connection, string sweep) =>
        connection.Query(
            "SELECT config, seed, generations, kind, ev, ev_greedy, record FROM bjc_runs WHERE sweep = @p0",
            ReadRow,
            sweep
        );

    /// <summary>Fills the tables that a migration has just made, in its transaction.</summary>
    public static void Upgrade(Database database, DbConnection connection, int format)
    {
        foreach (var sweep in connection.Query("SELECT DISTINCT sweep FROM bjc_runs", row => row.GetString(0)))
        {
            foreach (var row in Rows(connection, sweep))
                RowSummary.Put(connection, sweep, row);
        }

        if (JournalOf(database, connection, format) is not { } journal)
            return;
        connection.Execute(
            $"INSERT INTO bjc_events SELECT sequence_number, manifest, message, 'coordinator', 2603, 0, FALSE FROM {journal}"
        );
        if (format == 2)
        {
            database.RetireTable(connection, "bjc_journal", "TRUE");
        }
        else
        {
            database.RetireTable(connection, "journal", OwnEvents);
            if (database is SqliteDatabase)
                connection.Execute("DROP TABLE IF EXISTS tags");
        }
    }

    /// <summary>The table of events, with any condition on its rows. Null if format 1 never made it.</summary>
    private static string? JournalOf(Database database, DbConnection connection, int format)
    {
        if (format == 2)
            return "bjc_journal";
        return JournalColumns.Except(database.Columns(connection, "journal")).Any()
            ? null
            : $"journal WHERE {OwnEvents}";
    }

    private static RunRow ReadRow(DbDataReader stored)
    {
        var row = new RunRow(
            stored.GetString(0),
            stored.GetInt64(1),
            stored.GetInt64(2),
            (RowKind)stored.GetInt32(3),
            stored.GetDouble(4)
        )
        {
            Measure = Ev,
        };

        // A PostgreSQL store of format 1 can hold a NaN, where a run diverged unnoticed.
        if (!double.IsFinite(row.Score + stored.GetDouble(5)))
            row = row with { Kind = RowKind.Diverged };
        try
        {
            return row.With(RunRecord.Parser.ParseFrom(stored.GetFieldValue<byte[]>(6)));
        }
        catch (InvalidProtocolBufferException)
        {
            // One damaged record must not close the whole store. Whoever asks for that run is told.
            return row;
        }
    }
}
