using System.Data.Common;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Storage.Journal;
using BlackjackCluster.Sweeps.Runs;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>
/// Writes rows for one term. Once a later term has begun, every method throws <see cref="DeposedException"/> and
/// changes nothing.
/// </summary>
internal sealed class RunWriter(Database database, long term)
{
    public void Save(IEnumerable<RowToStore> rows) =>
        Fenced(connection =>
        {
            foreach (var (sweep, row, checkpoint, hasPieces) in rows)
            {
                // A crashed run keeps its checkpoint for its next try.
                var run = new RunKey(sweep, row.Config, row.Seed);
                if (row.Kind != RowKind.Crashed)
                    DeleteRows(connection, run, RowKind.Checkpoint, before: row.Progress);

                RowSummary.Put(connection, sweep, row);

                // The two zeros fill columns that only formats 1 and 2 use. A migration alters no table.
                connection.Execute(
                    """
                    INSERT INTO bjc_runs VALUES (@p0, @p1, @p2, @p3, @p4, 0, 0, @p5, @p6) ON CONFLICT (sweep, config, seed, generations)
                    DO UPDATE SET kind = excluded.kind, record = excluded.record, state = excluded.state
                    """,
                    sweep,
                    row.Config,
                    row.Seed,
                    row.Progress,
                    (int)row.Kind,
                    checkpoint.Record.ToByteArray(),
                    checkpoint.State.ToByteArray()
                );
                var upTo = row.Kind == RowKind.Checkpoint ? row.Progress : long.MaxValue;
                if (hasPieces || checkpoint.Record.OutputFiles is not null)
                    connection.DeleteUnusedPieces(run, upTo);
            }
        });

    /// <summary>The failures of other configs, which an earlier version of the sweep's file had, are kept.</summary>
    public void ForgetCrashes(string sweep, IReadOnlySet<string> configs) =>
        Fenced(connection =>
        {
            var crashed = connection.Query(
                "SELECT config, seed FROM bjc_runs WHERE sweep = @p0 AND kind = @p1",
                row => new RunKey(sweep, row.GetString(0), row.GetInt64(1)),
                sweep,
                (int)RowKind.Crashed
            );
            foreach (var run in crashed.Where(run => configs.Contains(run.Config)))
            {
                DeleteRows(connection, run, RowKind.Crashed, before: long.MaxValue);
                connection.DeleteUnusedPieces(run, long.MaxValue);
            }
        });

    /// <summary>
    /// Takes one short step of deleting a sweep's rows and freeing their space, and returns whether more are needed.
    /// A single transaction could fill the disk with its log, and would hold up every other sweep.
    /// </summary>
    public bool DeleteSome(string sweep)
    {
        var deleted = false;
        Fenced(connection => deleted = Schema.SweepTables.Any(table => DeleteSome(connection, table, sweep) > 0));
        if (deleted)
            return true;
        Fenced(JournalTable.Prune);
        using var connection = database.Open();
        return database.ReclaimSome(connection);
    }

    /// <summary>Runs the statements in one transaction, which commits only while this term lasts.</summary>
    public void Fenced(Action<DbConnection> write)
    {
        using var connection = database.Open();
        using var transaction = database.BeginPromptly(connection);
        write(connection);

        // The row's lock makes a claim wait for this commit. Taking it last keeps a long write from holding up the
        // lease's renewal.
        if (connection.Execute("UPDATE bjc_store SET term = term WHERE term = @p0", term) != 1)
            throw new DeposedException();
        transaction.Commit();
    }

    private int DeleteSome(DbConnection connection, string table, string sweep)
    {
        // A row of these two tables holds up to a megabyte.
        var most = table is "bjc_files" or "bjc_pieces" ? 16 : 128;
        var some = $"SELECT {database.RowId} FROM {table} WHERE sweep = @p0 LIMIT {most}";
        return connection.Execute($"DELETE FROM {table} WHERE {database.RowId} IN ({some})", sweep);
    }

    /// <summary>Deletes a run's rows of one kind, and their summaries.</summary>
    private static void DeleteRows(DbConnection connection, RunKey run, RowKind kind, long before)
    {
        const string OfRun = "sweep = @p0 AND config = @p1 AND seed = @p2";
        var deleted = connection.Query(
            $"DELETE FROM bjc_runs WHERE {OfRun} AND generations < @p3 AND kind = @p4 RETURNING generations",
            row => row.GetInt64(0),
            [run.Sweep, run.Config, run.Seed, before, (int)kind]
        );
        foreach (var generations in deleted)
            connection.Execute(
                $"DELETE FROM bjc_summaries WHERE {OfRun} AND generations = @p3",
                [run.Sweep, run.Config, run.Seed, generations]
            );
    }
}
