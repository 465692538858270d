using BlackjackCluster.Game;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class YamlErrorTests
{
    private const string Sound = """
        optimizers:
          - method: cem

          # The first line below follows a comment.
            sigma: [1, 2]
            elite: {uniform: [0.1, 0.5], samples: 2}
            sharing: "totals"
          - method: spsa
            a:
              - 1
              - 2
            c: '0.1'
        seeds: [1, 2]
        name: "last"
        """;

    private const string Json = """
        {
        	"seeds": [1, 2],
        	"optimizers": [
        		{"method": "cem", "sigma": [1, 2]},
        		"spsa"
        	]
        }
        """;

    [Theory]
    [InlineData(@"^ +", "\t", "tab")]
    [InlineData(@"^(?=[sn])", "\t", "tab")]
    [InlineData(@"(?<=^  ) +", "\t", "tab")]
    [InlineData(@"\]$", "", "")]
    [InlineData(@"\}$", "", "")]
    [InlineData(@"\]$", "]]", "")]
    [InlineData("[\"']$", "", "")]
    [InlineData(": ", ": @", "")]
    [InlineData(": ", ": a: ", "")]
    [InlineData("\"$", "\\q\"", "")]
    [InlineData("^    (?=[se])", "   ", "")]
    public void A_slip_on_any_line_is_blamed_on_that_line(string pattern, string slip, string cause)
    {
        var lines = Sound.Split('\n');
        var regex = new System.Text.RegularExpressions.Regex(pattern);
        var slipped = lines.Index().Where(line => regex.IsMatch(line.Item) && !line.Item.Contains('#')).ToList();
        Assert.NotEmpty(slipped);
        Assert.All(slipped, line =>
        {
            var edited = lines.ToArray();
            edited[line.Index] = regex.Replace(line.Item, slip, 1);
            PlanReaderTests.AssertOnly(line.Index + 1, cause, string.Join('\n', edited));
        });
    }

    [Theory]
    [InlineData("[1, 2]},", "[1, 2]}", 5)]
    [InlineData("\"spsa\"", "\"spsa", 5)]
    [InlineData("\"sigma\": ", "\"sigma\": @", 4)]
    public void Json_may_be_indented_with_tabs_so_they_are_not_blamed(string sound, string slip, int line)
    {
        var error = Assert.Throws<BadInputException>(() => SweepFileTests.Parse(Json.Replace(sound, slip)));
        Assert.StartsWith($"study.yaml:{line}: this is not valid YAML", error.Message);
    }
}
