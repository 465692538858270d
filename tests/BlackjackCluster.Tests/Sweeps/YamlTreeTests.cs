using System.Text;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class YamlTreeTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_byte_that_is_not_UTF_8_is_refused_in_a_value_and_does_no_harm_in_a_comment()
    {
        const string Text = "# für später\noptimizers: [{method: mine, command: [x], params: {size: gross}}]";
        File.WriteAllText(folder["s.yaml"], Text, Encoding.Latin1);
        Assert.Single(SweepFile.Load(folder["s.yaml"]).Configs);

        File.WriteAllText(folder["s.yaml"], Text.Replace("gross", "groß"), Encoding.Latin1);
        var refusal = Assert.Throws<BadInputException>(() => SweepFile.Load(folder["s.yaml"]));
        Assert.EndsWith($"s.yaml:2: gro{UserText.StrayByte}: {UserText.NotUtf8}", refusal.Message);
    }
}
