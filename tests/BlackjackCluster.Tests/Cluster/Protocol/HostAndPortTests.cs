using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game;

namespace BlackjackCluster.Tests.Cluster.Protocol;

public sealed class HostAndPortTests
{
    [Theory]
    [InlineData(" Head.Lab:4053 ", "head.lab:4053")]
    [InlineData("localhost:1", "127.0.0.1:1")]
    [InlineData("[::1]:4053", "[::1]:4053")]
    [InlineData("akka.ssl.tcp://bjc@head:4053", "head:4053")]
    [InlineData("http://127.0.0.1:4080/", "127.0.0.1:4080")]
    public void An_address_has_one_form(string typed, string expected)
    {
        Assert.Equal(expected, HostAndPort.Parse(typed).ToString());
        Assert.Equal(expected, HostAndPort.Of(HostAndPort.Parse(typed).ToAkka()).ToString());
    }

    [Theory]
    [InlineData("head")]
    [InlineData(":4053")]
    [InlineData("head:65536")]
    [InlineData("head:-1")]
    [InlineData("::1:4053")]
    [InlineData("he\"ad:1")]
    public void A_bad_address_is_refused_as_typed(string typed) =>
        Assert.Contains(
            $"'{typed}'",
            Assert.Throws<BadInputException>(() => HostAndPort.Parse(typed)).Message,
            StringComparison.Ordinal
        );
}
