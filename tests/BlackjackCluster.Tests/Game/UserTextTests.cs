using System.Text;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Tests.Policies;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Game;

public sealed class UserTextTests
{
    private const string Text = "# Größe\nseeds: 1..3\n";

    [Theory]
    [InlineData("utf-8", "")]
    [InlineData("utf-8", "\uFEFF")]
    [InlineData("utf-16", "\uFEFF")]
    [InlineData("utf-16BE", "\uFEFF")]
    [InlineData("utf-32", "\uFEFF")]
    [InlineData("utf-32BE", "\uFEFF")]
    public void Text_and_its_limit_are_the_same_in_every_marked_encoding(string encoding, string mark)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["a"], Encoding.GetEncoding(encoding).GetBytes(mark + Text.Replace("\n", "\r\n")));
        var length = Encoding.UTF8.GetByteCount(Text);
        Assert.Equal(Text, UserText.Read(folder["a"], length));
        Assert.All([length - 1, 1], limit =>
            Assert.Contains("larger than the limit", Refusal(() => UserText.Read(folder["a"], limit)))
        );
    }

    [Fact]
    public void Utf16_without_a_mark_is_refused() =>
        Assert.Contains(
            "Save it as UTF-8",
            Refusal(() => UserText.FromBytes(Encoding.Unicode.GetBytes(Text), "a", 99))
        );

    [Fact]
    public void A_stray_byte_in_a_chart_is_refused_only_within_a_value()
    {
        var chart = PolicyFileTests.Text("codes.csv");
        PolicyFiles.AssertSame(
            PolicyFiles.Parse(chart).Policy,
            PolicyFiles.Load("", ("p.csv", Encoding.Latin1.GetBytes($"Tabelle für Anfänger\n{chart}")))
        );
        var spoiled = Encoding.Latin1.GetBytes(chart.Replace("\n5,H", "\n5,H\u00A0"));
        Assert.EndsWith($"p.csv, line 2: {UserText.NotUtf8}", Refusal(() => PolicyFiles.Load("", ("p.csv", spoiled))));
    }

    [Fact]
    public void A_stray_byte_in_settings_is_refused_only_within_a_value()
    {
        Assert.StartsWith("a = 1", Checked("a = 1 # für"));
        Assert.Equal($"a.conf:1: {UserText.NotUtf8}", Refusal(() => Checked("a = \"für\"")));

        static string Checked(string text) =>
            HoconOverride.Check(UserText.FromBytes(Encoding.Latin1.GetBytes(text), "a.conf", 99), "a.conf");
    }

    private static string Refusal(Func<object> read) => Assert.Throws<BadInputException>(read).Message;
}
