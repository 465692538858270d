using BlackjackCluster.Cli.Nodes;
using BlackjackCluster.Game;

namespace BlackjackCluster.EndToEnd;

public sealed class GpuListTests
{
    [Theory]
    [InlineData(null, null, "")]
    [InlineData("5, 7", null, "5,7")]
    [InlineData("0,1", "4,5", "4,5")]
    [InlineData("1,1", "4,5", "5,5")]
    [InlineData("1,GPU-a1", "GPU-a1,MIG-b2", "MIG-b2,GPU-a1")]
    [InlineData(null, "4,5", "4,5")]
    [InlineData(null, "0,2,-1,1", "0,2")]
    [InlineData(null, "NoDevFiles", "")]
    public void Numbers_count_within_the_inherited_list(string? chosen, string? inherited, string expected) =>
        Assert.Equal(expected, string.Join(',', GpuList.Of(chosen, inherited)));

    [Theory]
    [InlineData("4,5", "4,5", "4 is not among the GPUs of CUDA_VISIBLE_DEVICES=4,5")]
    [InlineData("0", "", "0 is not among")]
    [InlineData("GPU-c3", "4,5", "GPU-c3 is not among")]
    [InlineData("99999999999", "4,5", "99999999999 is not among")]
    [InlineData("all", null, "list GPUs by their numbers")]
    public void A_GPU_outside_it_is_refused(string chosen, string? inherited, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadInputException>(() => GpuList.Of(chosen, inherited)).Message);
}
