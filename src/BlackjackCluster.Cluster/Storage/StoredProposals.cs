using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Sweeps.Searching;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.Storage;

/// <summary>Reads and writes the proposals of a sweep's searches, those of earlier versions of its file too.</summary>
internal static class StoredProposals
{
    /// <summary>A damaged one is left out, and so is made again.</summary>
    public static IReadOnlyList<Proposal> Read(IReadable source, string sweep)
    {
        var proposals = source.Read(connection =>
            connection.Query(
                "SELECT search, number, proposal FROM bjc_proposals WHERE sweep = @p0",
                row => Parse(row.GetString(0), row.GetInt32(1), row.GetFieldValue<byte[]>(2)),
                sweep
            )
        );
        return [.. proposals.OfType<Proposal>()];
    }

    /// <summary>A proposal replaces the one of its number, which was made from other results.</summary>
    public static void Save(RunWriter writer, IEnumerable<(string Sweep, Proposal Proposal)> proposals) =>
        writer.Fenced(connection =>
        {
            const string Upsert = """
                INSERT INTO bjc_proposals (sweep, search, number, proposal) VALUES (@p0, @p1, @p2, @p3)
                ON CONFLICT (sweep, search, number) DO UPDATE SET proposal = excluded.proposal
                """;
            foreach (var (sweep, (search, number, record)) in proposals)
                connection.Execute(Upsert, sweep, search, number, record.ToByteArray());
        });

    private static Proposal? Parse(string search, int number, byte[] bytes)
    {
        try
        {
            return new Proposal(search, number, ProposalRecord.Parser.ParseFrom(bytes));
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }
}
