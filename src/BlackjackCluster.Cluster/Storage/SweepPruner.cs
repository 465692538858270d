using System.Data.Common;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>
/// Frees the room that a finished sweep's results do not need. Each run takes a transaction of its own, so the store
/// is sound wherever this is cut off, and other sweeps commit in between.
/// </summary>
internal sealed class SweepPruner(Store store, RunWriter writer, string sweep)
{
    private const string OfRun = "sweep = @p0 AND config = @p1 AND seed = @p2";

    /// <summary>Returns how many runs it dropped, and of how many others it dropped the agents.</summary>
    public (int Runs, int Agents) Prune(bool dropsAgents)
    {
        var results = store.Results(sweep);
        var named = results.Runs.Select(KeyOf).ToHashSet();
        var unnamed = StoredRuns().Where(run => !named.Contains(run)).ToList();
        foreach (var run in unnamed)
            writer.Fenced(connection => Drop(connection, run));

        var agents = 0;
        foreach (var run in dropsAgents ? AllButWinners(results) : [])
            writer.Fenced(connection => agents += DropAgents(connection, run) ? 1 : 0);

        using var reclaiming = store.Database.Open();
        var bundles = results.Sweep.Commands.Select(command => command.Digest);
        foreach (var key in new StoredFiles(reclaiming, sweep).KeysUnusedBy(bundles))
            writer.Fenced(connection => new StoredFiles(connection, sweep).Delete(key));

        var hasMore = true;
        while (hasMore)
            hasMore = store.Database.ReclaimSome(reclaiming);
        return (unnamed.Count, agents);
    }

    private static void Drop(DbConnection connection, RunKey run)
    {
        foreach (var table in (string[])["bjc_runs", "bjc_summaries", "bjc_pieces"])
            connection.Execute($"DELETE FROM {table} WHERE {OfRun}", run.Sweep, run.Config, run.Seed);
    }

    /// <summary>The curve, the policy and the files stay, and the run grows by replay from then on.</summary>
    private static bool DropAgents(DbConnection connection, RunKey run)
    {
        var rows = connection.Query(
            $"SELECT generations, record, state FROM bjc_runs WHERE {OfRun}",
            row => (row.GetInt64(0), row.GetFieldValue<byte[]>(1), row.GetFieldValue<byte[]>(2)),
            [run.Sweep, run.Config, run.Seed]
        );
        var hadAgent = false;
        foreach (var (generations, recordBytes, stateBytes) in rows)
        {
            var record = RunRecord.Parser.ParseFrom(recordBytes);
            var state = LearnerState.Parser.ParseFrom(stateBytes);
            if (record.Attachment is null && state.Agent.IsEmpty)
                continue;
            hadAgent = record.ResumesByReplay = true;
            record.Attachment = null;
            state.Agent = ByteString.Empty;
            connection.Execute(
                $"UPDATE bjc_runs SET record = @p4, state = @p5 WHERE {OfRun} AND generations = @p3",
                [run.Sweep, run.Config, run.Seed, generations, record.ToByteArray(), state.ToByteArray()]
            );
        }

        connection.DeleteUnusedPieces(run, long.MaxValue);
        return hadAgent;
    }

    /// <summary>A built-in method's checkpoint is small, and is its policy too.</summary>
    private IEnumerable<RunKey> AllButWinners(SweepResults results)
    {
        var winners = results.Contenders.Select(contender => contender.Winner.Config.Id).ToHashSet();
        return results
            .Runs.Where(run => run.Config.Command is not null && !winners.Contains(run.Config.Id))
            .Select(KeyOf);
    }

    private List<RunKey> StoredRuns()
    {
        using var connection = store.Database.Open();
        return connection.Query(
            """
            SELECT config, seed FROM bjc_runs WHERE sweep = @p0
            UNION SELECT config, seed FROM bjc_pieces WHERE sweep = @p0
            """,
            row => new RunKey(sweep, row.GetString(0), row.GetInt64(1)),
            sweep
        );
    }

    private RunKey KeyOf(RunResult run) => new(sweep, run.Config.Id, run.Seed);
}
