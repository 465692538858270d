using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

public sealed class PbmFlagTests
{
    [Theory]
    [InlineData("-p:WithPbm=true", "coordinator", "--pbm-port", "9110")]
    [InlineData("-p:WithPbm=true", "run", "paper", "--pbm-port", "9110")]
    [InlineData("--pbm-port 0: Use a whole number from 1 to 65535", "coordinator", "--pbm-port", "0")]
    public async Task The_default_build_refuses_a_pbm_port_before_it_makes_a_store(
        string expected,
        params string[] arguments
    )
    {
        using var lab = new Lab();

        var refused = await lab.Start(arguments).ExitAsync(2);

        Assert.Contains(expected, refused.Errors);
        Assert.False(File.Exists(lab.PathOf("bjc.db")));
    }
}
