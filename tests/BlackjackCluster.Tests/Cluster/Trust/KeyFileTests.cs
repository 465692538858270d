using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Game;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Cluster.Trust;

public sealed class KeyFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string KeyPath => Path.Combine(folder.Root, "new", "key.pem");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Nodes_that_start_together_end_with_one_key_that_only_its_owner_reads()
    {
        var outcomes = Enumerable
            .Range(0, 8)
            .AsParallel()
            .WithDegreeOfParallelism(8)
            .Select(_ => (Made: KeyFile.TryCreate(KeyPath), KeyFile.Load(KeyPath).Token))
            .ToList();
        Assert.Single(outcomes, outcome => outcome.Made);
        Assert.Single(outcomes.DistinctBy(outcome => outcome.Token));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(KeyPath));
    }

    [Fact]
    public void A_copy_with_other_line_ends_is_the_same_key_and_half_a_copy_is_none()
    {
        KeyFile.TryCreate(KeyPath);
        var (key, text) = (KeyFile.Load(KeyPath), File.ReadAllText(KeyPath));
        File.WriteAllText(KeyPath, text.ReplaceLineEndings("\r\n"), System.Text.Encoding.Unicode);
        Assert.Equal(key.Token, KeyFile.Load(KeyPath).Token);
        File.WriteAllText(KeyPath, text[..text.IndexOf("-----BEGIN PRIVATE", StringComparison.Ordinal)]);
        Assert.Contains(
            "not a bjc key file",
            Assert.Throws<BadInputException>(() => KeyFile.Load(KeyPath)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Another_key_has_another_token_and_does_not_match()
    {
        ClusterKey mine = KeyFile.Unsaved(),
            theirs = KeyFile.Unsaved();
        Assert.NotEqual(mine.Token, theirs.Token);
        Assert.Equal(
            (true, false, false),
            (mine.Pin.Matches(mine.Certificate), mine.Pin.Matches(theirs.Certificate), mine.Pin.Matches(null))
        );
    }
}
