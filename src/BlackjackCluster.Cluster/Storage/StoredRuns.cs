using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;
using BlackjackCluster.Sweeps.Shipping;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>Reads one sweep's rows.</summary>
internal sealed class StoredRuns(Database database, IReadable source, int format, string sweep) : IStoredRuns
{
    private const string OfRun =
        "FROM bjc_runs WHERE sweep = @p0 AND config = @p1 AND seed = @p2 AND generations <= @p3";
    private const string Furthest = "ORDER BY generations DESC LIMIT 1";
    private static readonly string Sound = $"kind <= {(int)RowKind.Result}";

    public IReadOnlyList<RunRow> Rows(Measure measure) =>
        [.. Rows().Select(row => Measured(row, measure)).OfType<RunRow>()];

    /// <summary>The rows with the scores that they were stored with.</summary>
    public IReadOnlyList<RunRow> Rows() =>
        source.Read(connection =>
            Has("bjc_summaries") ? RowSummary.Read(connection, sweep) : OldFormats.Rows(connection, sweep)
        );

    public IReadOnlyList<Proposal> Proposals() => Has("bjc_proposals") ? StoredProposals.Read(source, sweep) : [];

    public RunRecord? Record(string config, long seed, long target)
    {
        var query = $"SELECT record {OfRun} AND ({Sound} OR generations = @p3) {Furthest}";
        var stored = source.Read(connection => connection.Scalar(query, sweep, config, seed, target));
        return stored is byte[] record ? ParseRecord(record, config, seed) : null;
    }

    public Checkpoint? Checkpoint(string config, long seed, long target) =>
        source.Read(connection =>
            connection
                .Query(
                    $"SELECT record, state {OfRun} AND {Sound} {Furthest}",
                    row => new Checkpoint
                    {
                        Record = ParseRecord(row.GetFieldValue<byte[]>(0), config, seed),
                        State = UnsafeByteOperations.UnsafeWrap(row.GetFieldValue<byte[]>(1)),
                    },
                    sweep,
                    config,
                    seed,
                    target
                )
                .SingleOrDefault()
        );

    public Stream? OpenAttachment(string config, long seed, Attachment attachment)
    {
        var run = new RunKey(sweep, config, seed);
        return source.Read(connection => connection.HasAllPieces(run, attachment))
            ? new PieceStream(attachment.Size, piece =>
                source.Read(connection => connection.Piece(run, attachment, piece))
            )
            : null;
    }

    public FileBundle? Bundle(string digest) =>
        source.Read(connection => new StoredFiles(connection, sweep).Bundle(digest));

    private bool Has(string table) => format == Schema.Current || OldFormats.TablesOf(format).Contains(table);

    /// <summary>A row that was stored for another objective gets its score from its record, or is null if that is damaged.</summary>
    private RunRow? Measured(RunRow row, Measure measure)
    {
        if (row.Failed)
            return row;
        if (row.Measure == measure)
            return row with { Measure = measure };
        try
        {
            var record = Record(row.Config, row.Seed, row.Progress);
            return record is null ? null : row with { Measure = measure, Score = measure.Of(record) };
        }
        catch (DamagedRunException)
        {
            return null;
        }
    }

    private RunRecord ParseRecord(byte[] bytes, string config, long seed)
    {
        try
        {
            return OldFormats.ParseRecord(bytes).EndedAtFirstNaN();
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new DamagedRunException(
                $"The store {database} is damaged at sweep {sweep}, config {config}, seed {seed}. Delete the sweep and run it again.",
                error
            );
        }
    }
}
