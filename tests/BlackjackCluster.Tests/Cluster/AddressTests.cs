using BlackjackCluster.Cluster;
using BlackjackCluster.Game;
using Npgsql;

namespace BlackjackCluster.Tests.Cluster;

public sealed class AddressTests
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

    [Fact]
    public void A_PostgreSQL_URL_is_decoded_and_described_without_its_password()
    {
        using var database = new PostgresDatabase("postgresql://lab:s%40cr%3Bet@db:6000/runs?sslmode=verify-full");
        var settings = new NpgsqlConnectionStringBuilder(database.ConnectionString);
        Assert.Equal(
            ("lab", "s@cr;et", "runs", SslMode.VerifyFull),
            (settings.Username, settings.Password, settings.Database, settings.SslMode)
        );
        Assert.Equal("postgres://db:6000/runs", database.ToString());
    }

    [Theory]
    [InlineData("postgres://lab:sec/ret@db/runs")]
    [InlineData("postgres://lab:12/secret@db/runs")]
    [InlineData("postgres://lab:12#secret@db/runs")]
    [InlineData("postgres://lab:12?secret@db/runs")]
    [InlineData("postgres:/lab:secret@db/runs")]
    [InlineData("host=db password=secret")]
    [InlineData("mysql://lab:secret@db/runs")]
    [InlineData("postgres://lab@db/runs?secret")]
    public void A_bad_URL_is_refused_without_being_repeated(string url) =>
        Assert.DoesNotContain(
            "sec",
            Assert.Throws<BadInputException>(() => Database.For(url, StoreAccess.Create)).Message,
            StringComparison.Ordinal
        );
}
