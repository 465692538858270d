using Akka.Configuration;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Game;

namespace BlackjackCluster.Tests.Cluster.Nodes;

public sealed class HoconOverrideTests
{
    [Theory]
    [InlineData("a = [1, 2", "x.conf:1: this is never closed")]
    [InlineData("a {\n b = 1\n", "x.conf:1: this is never closed")]
    [InlineData("a = 1\n}\nb = 2", "x.conf:2: this } closes nothing")]
    [InlineData("a = [1}", "x.conf:1: this } closes nothing")]
    [InlineData("a = \"open\nb = 2", "x.conf:1: a quote")]
    [InlineData("# fine\na = 0,003", "x.conf:2: '0,003' has a decimal comma")]
    [InlineData("a = ${?HOME}", "substitutions")]
    [InlineData("include \"other.conf\"", "includes")]
    [InlineData("just words", "is not a setting")]
    [InlineData("a = \"C:\\data\"", "x.conf: Akka cannot read")]
    [InlineData("bjc = 5", "x.conf: Akka cannot read")]
    [InlineData("a =", "is not a setting")]
    [InlineData("bjc.segmnt = 1s", "Did you mean 'segment'?")]
    [InlineData("bjc.lease = soon", "is not a time")]
    [InlineData("bjc.lease = 0s", "is not a time")]
    public void What_the_parser_would_misread_is_refused(string text, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<BadInputException>(() => HoconOverride.Check(text, "x.conf")).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("a {")]
    [InlineData("a.")]
    public void Deep_nesting_is_refused(string level) =>
        Assert.Contains(
            "nest",
            Assert
                .Throws<BadInputException>(() =>
                    HoconOverride.Check($"{string.Concat(Enumerable.Repeat(level, 10_000))}b = 1", "x.conf")
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_override_changes_what_it_names_and_cannot_have_the_settings_printed()
    {
        var text = HoconOverride.Check(
            "bjc {\r\n  lease = 3s // {\r\n}\r\nakka.log-config-on-start = on\r\nlist = [\r\n \"a # ]\",\r\n b\r\n]",
            "x.conf"
        );
        Config settings = NodeHocon.For(
            new NodeOptions(KeyFile.Unsaved(), Microsoft.Extensions.Logging.Abstractions.NullLoggerFactory.Instance)
            {
                Hocon = text,
            }
        );
        Assert.Equal(
            (TimeSpan.FromSeconds(3), TimeSpan.FromSeconds(2)),
            (NodeTiming.From(settings).Lease, NodeTiming.From(settings).Segment)
        );
        Assert.Equal(["a # ]", "b"], settings.GetStringList("list"));
        Assert.False(settings.GetBoolean("akka.log-config-on-start"));
    }
}
