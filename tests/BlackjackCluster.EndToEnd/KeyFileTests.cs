using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

public sealed class KeyFileTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("644", "key.pem", "token")]
    [InlineData("640", "key.pem", "run paper")]
    [InlineData("604", "worker.pem", "key")]
    public async Task A_key_that_others_can_read_is_refused(string mode, string file, string command)
    {
        await lab.RunAsync("key", "--worker", "worker.pem");
        await lab.Launch(Needs.Program("chmod"), [mode, file]).ExitAsync(0);

        var refused = await lab.Start([.. command.Split(' '), "--key", file]).ExitAsync(2);

        Assert.Contains($"chmod 600 {file}", refused.Errors);
    }

    [Fact]
    public async Task Another_owners_key_is_read_through_its_group_as_Kubernetes_mounts_it()
    {
        Needs.Root();
        await lab.Launch("sh", ["-c", "chown 1654 key.pem && chmod 440 key.pem"]).ExitAsync(0);
        lab.Prefix = [Needs.Program("setpriv"), "--bounding-set=-all", "--inh-caps=-all"];

        Assert.Equal(lab.Key.Token, (await lab.RunAsync("token")).Output.Trim());
    }
}
