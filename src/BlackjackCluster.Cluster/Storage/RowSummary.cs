using System.Data.Common;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Sweeps.Runs;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>A <see cref="RunRow"/> as it is stored. <c>bjc_summaries</c> has one for each row of <c>bjc_runs</c>.</summary>
internal sealed partial class RowSummary
{
    /// <summary>A damaged summary is left out, so its run is computed and stored again.</summary>
    public static List<RunRow> Read(DbConnection connection, string sweep)
    {
        var rows = connection.Query(
            "SELECT config, seed, generations, summary FROM bjc_summaries WHERE sweep = @p0",
            row => Parse(row.GetString(0), row.GetInt64(1), row.GetInt64(2), row.GetFieldValue<byte[]>(3)),
            sweep
        );
        return [.. rows.OfType<RunRow>()];
    }

    public static void Put(DbConnection connection, string sweep, RunRow row)
    {
        var summary = new RowSummary
        {
            Kind = (int)row.Kind,
            Reached = row.Reached,
            TiedBudget = row.TiedBudget,
            HasEnded = row.HasEnded,
            Score = row.Score,
            Measure = row.Measure?.Name ?? "",
            Last = row.Measure?.Last ?? 0,
            UnreadParams = { row.UnreadParams },
            OutsideFiles = { row.OutsideFiles },
        };
        connection.Execute(
            """
            INSERT INTO bjc_summaries VALUES (@p0, @p1, @p2, @p3, @p4)
            ON CONFLICT (sweep, config, seed, generations) DO UPDATE SET summary = excluded.summary
            """,
            sweep,
            row.Config,
            row.Seed,
            row.Progress,
            summary.ToByteArray()
        );
    }

    private static RunRow? Parse(string config, long seed, long generations, byte[] bytes)
    {
        try
        {
            var summary = Parser.ParseFrom(bytes);
            return new RunRow(config, seed, generations, (RowKind)summary.Kind, summary.Score)
            {
                Measure = summary.Measure.Length == 0 ? null : new Measure(summary.Measure, summary.Last),
                Reached = summary.Reached,
                TiedBudget = summary.TiedBudget,
                HasEnded = summary.HasEnded,
                UnreadParams = summary.UnreadParams,
                OutsideFiles = summary.OutsideFiles,
            };
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }
}
