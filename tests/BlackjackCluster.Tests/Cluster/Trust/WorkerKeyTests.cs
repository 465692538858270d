using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Game;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Cluster.Trust;

public sealed class WorkerKeyTests
{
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
