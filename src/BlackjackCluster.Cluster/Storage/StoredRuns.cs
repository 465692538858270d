using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>Reads one sweep's rows.</summary>
internal sealed class StoredRuns(Database database, string sweep) : IStoredRuns
{
    private const string OfRun =
        "FROM bjc_runs WHERE sweep = @p0 AND config = @p1 AND seed = @p2 AND generations <= @p3";
    private const string Furthest = "ORDER BY generations DESC LIMIT 1";
    private static readonly string Sound = $"kind <= {(int)RowKind.Result}";

    public IReadOnlyList<RunRow> Rows()
    {
        using var connection = database.Open();
        return connection.Query(
            "SELECT config, seed, generations, kind, ev, ev_greedy FROM bjc_runs WHERE sweep = @p0",
            row =>
                new RunRow(
                    row.GetString(0),
                    row.GetInt64(1),
                    row.GetInt64(2),
                    (RowKind)row.GetInt32(3),
                    row.GetDouble(4),
                    row.GetDouble(5)
                ).WithoutNaN(),
            sweep
        );
    }

    public IReadOnlyList<Proposal> Proposals() => StoredProposals.Read(database, sweep);

    public RunRecord? Record(string config, long seed, long target)
    {
        using var connection = database.Open();
        return
            connection.Scalar(
                $"SELECT record {OfRun} AND ({Sound} OR generations = @p3) {Furthest}",
                sweep,
                config,
                seed,
                target
            )
                is byte[] record
            ? ParseRecord(record, config, seed)
            : null;
    }

    public Checkpoint? Checkpoint(string config, long seed, long target)
    {
        using var connection = database.Open();
        return connection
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
            .SingleOrDefault();
    }

    private RunRecord ParseRecord(byte[] bytes, string config, long seed)
    {
        try
        {
            return RunRecord.Parser.ParseFrom(bytes).EndedAtFirstNaN();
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

internal sealed class DamagedRunException(string message, Exception cause) : IOException(message, cause);
