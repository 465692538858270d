using BlackjackCluster.Cluster.Coordination;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Scheduling;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Tests.Cluster.Scheduling;

namespace BlackjackCluster.Tests.Cluster.Coordination;

/// <summary>Which pieces a lease lets its worker get and put.</summary>
public sealed class ServeFileTests
{
    private static readonly Attachment[] Attachments =
    [
        .. "abc".Select(digit => new Attachment { Size = 1, Digest = new string(digit, 64) }),
    ];

    private readonly Lease lease;

    public ServeFileTests()
    {
        var cluster = new SteppedCluster();
        cluster.Add("optimizers: [{method: mine, command: [x], hands: 5000}]", Placement.Whole);
        cluster.Join("worker", 1, [Abilities.AnyCommand]);
        var record = FailedWorkTests.RecordAt(0, 1000);
        (record.Attachment, record.OutputFiles) = (Attachments[0], Attachments[1]);
        cluster.Finish(cluster.Work.Single(), record);
        lease = cluster.Book.Leases.Single();
    }

    [Fact]
    public void A_worker_gets_only_the_attachments_of_its_own_checkpoint()
    {
        var requests = Attachments.Select(asked => new FileRequest { GetPiece = 0, Attachment = asked.Clone() });
        var served = requests.Select(request => ServeFile.For(lease, request)!.Stored);
        Assert.Equal([Attachments[0], Attachments[1], null], served);
    }

    [Fact]
    public void A_worker_puts_the_pieces_of_two_attachments_and_no_more()
    {
        int[] order = [0, 1, 2, 0, 1];
        var puts = order.Select(which => new PutPiece { Attachment = Attachments[which].Clone() });
        var taken = puts.Select(put => ServeFile.For(lease, new FileRequest { PutPiece = put }) is not null).ToList();
        Assert.Equal([true, true, false, true, true], taken);
    }
}
