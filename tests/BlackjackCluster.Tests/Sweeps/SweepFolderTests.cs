using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class SweepFolderTests
{
    [Theory]
    [InlineData("sweep.yaml", ".")]
    [InlineData("code/sweep.yaml", "code")]
    [InlineData("/dev/stdin", ".")]
    [InlineData("/dev/fd/63", ".")]
    [InlineData("/proc/self/fd/11", ".")]
    public void Files_come_from_beside_the_sweep_file_or_from_here_for_a_pipe(string sweepPath, string folder) =>
        Assert.Equal(folder, SweepFolder.Of(sweepPath));
}
