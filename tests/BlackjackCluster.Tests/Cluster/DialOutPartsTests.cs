using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BlackjackCluster.Cluster.DialOut;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Game;
using BlackjackCluster.Tests.Sweeps;
using CsCheck;
using Google.Protobuf;

namespace BlackjackCluster.Tests.Cluster;

public sealed class DialOutPartsTests
{
    [Fact]
    public void Each_message_about_work_goes_one_way_and_no_operators_message_goes_at_all()
    {
        foreach (var type in WorkReflection.Descriptor.MessageTypes.Except([PutPiece.Descriptor]))
        {
            var message = type.Parser.ParseFrom(ByteString.Empty);
            var codec = Assert.Single([FrameCodec.Up, FrameCodec.Down], codec => codec.Carries(message));
            Assert.Equal(message, codec.Decode(codec.Encode(message)));
        }

        Assert.All(ControlReflection.Descriptor.MessageTypes, type =>
            Assert.False(FrameCodec.Up.Carries(type.Parser.ParseFrom(ByteString.Empty)))
        );
    }

    [Fact]
    public void Any_bytes_are_a_message_that_the_filter_can_judge_or_are_refused() =>
        Gen.Byte[0, 64]
            .Array[0, 8]
            .Seeded()
            .Sample(
                bytes =>
                {
                    var error = Record.Exception(() =>
                        Assert.False(new GatewayFilter().Admits(FrameCodec.Up.Decode(bytes)))
                    );
                    Assert.True(error is null or InvalidDataException, error?.ToString());
                },
                iter: 5000,
                threads: 1
            );

    [Fact]
    public void A_connection_may_use_its_own_lease_until_it_answers_and_offer_only_when_asked()
    {
        var filter = new GatewayFilter();
        filter.Sent(new SegmentWork { Lease = 7 });
        filter.Sent(new Beacon());
        IMessage[] sent =
        [
            new FileRequest { Lease = 8 },
            new FileRequest { Lease = 7 },
            new SegmentDone { Lease = 7 },
            new SegmentDone { Lease = 7 },
            new FileRequest { Lease = 7 },
        ];
        Assert.Equal([false, true, true, false, false], sent.Select(filter.Admits).ToList());
        Assert.Equal(2, Enumerable.Range(0, 100).Count(_ => filter.Admits(new Offer())));
    }

    [Theory]
    [InlineData(0.2, 2)]
    [InlineData(50, 15)]
    [InlineData(900, 30)]
    public void Segments_grow_with_the_shortest_round_trip(double milliseconds, double seconds)
    {
        var stretch = new SegmentStretch();
        foreach (var roundTrip in (double[])[3000, milliseconds, 2000])
        {
            stretch.BeaconSent(TimeSpan.Zero);
            stretch.OfferCame(TimeSpan.FromMilliseconds(roundTrip));
        }

        Assert.Equal(seconds, stretch.Seconds(usual: 2), precision: 6);
    }

    [Fact]
    public void Whatever_a_machine_calls_itself_its_name_is_harmless_and_can_be_read_back() =>
        Gen
            .String.Seeded()
            .Sample(
                machine =>
                {
                    var id = WorkerId.New(machine, "3fa90c17");
                    Assert.Equal(id, WorkerId.TryParse(id.ToString()));
                },
                threads: 1
            );

    [Fact]
    public void A_worker_key_has_nothing_to_pose_as_a_coordinator_with()
    {
        var cluster = KeyFile.Unsaved();
        var pem = WorkerKey.Issue(cluster).ToPem();

        Assert.Equal(
            ["CERTIFICATE", "BJC WORKER KEY"],
            pem.Split("-----BEGIN ").Skip(1).Select(block => block.Split('-')[0])
        );
        Assert.ThrowsAny<CryptographicException>(() => X509Certificate2.CreateFromPem(pem, pem));
        Assert.Null(WorkerKey.Verify(KeyFile.Unsaved(), WorkerKey.Issue(cluster).Credential));
    }

    [Fact]
    public void A_worker_key_survives_an_editor_and_a_cut_one_is_called_damaged()
    {
        using var folder = new ScratchFolder();
        var cluster = KeyFile.Unsaved();
        var key = WorkerKey.Issue(cluster);
        KeyFile.TryWrite(folder["mailed.pem"], () => "");
        File.WriteAllText(
            folder["mailed.pem"],
            $"\n{key.ToPem()}\n".ReplaceLineEndings("\r\n"),
            System.Text.Encoding.Unicode
        );
        KeyFile.TryWrite(folder["cut.pem"], () => key.ToPem()[..^20]);

        var loaded = WorkerKey.TryLoad(folder["mailed.pem"])!;
        Assert.Equal(key.Id, WorkerKey.Verify(cluster, loaded.Credential));
        Assert.True(loaded.Coordinators.Matches(cluster.Certificate));
        Assert.Contains(
            "damaged",
            Assert.Throws<BadInputException>(() => WorkerKey.TryLoad(folder["cut.pem"])).Message
        );
    }
}
