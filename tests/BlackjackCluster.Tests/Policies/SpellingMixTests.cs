using System.Text;
using BlackjackCluster.Game;
using BlackjackCluster.Tests.Game;
using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

/// <summary>Random policies in random mixes of spellings. </summary>
public sealed class SpellingMixTests
{
    private static readonly int Mixes = Samples.IsSoak ? 2000 : 60;

    [Fact]
    public void A_chart_is_read_exactly_unless_it_has_unknown_words_and_is_refused() =>
        Assert.All(Enumerable.Range(0, Mixes), seed =>
        {
            var chart = new RandomChart(seed);
            var files = chart.Files();
            if (chart.IsDamaged)
                Assert.Matches("(?i)ochos|ZZ", Refusal(() => Load(chart.Flags, files)));
            else
                AssertSame(chart.Policy, Load(chart.Flags, files));
        });

    [Fact]
    public void A_chart_that_needs_a_flag_is_refused_with_its_name() => Assert.All(Enumerable.Range(0, Mixes), seed =>
        {
            var chart = new RandomChart(seed);
            var files = chart.Files();
            var flags = chart.Flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (flags.Length > 0 && !chart.IsDamaged)
                Assert.Contains(flags[^2], Refusal(() => Load(string.Join(' ', flags[..^2]), files)));
        });

    [Fact]
    public void A_table_of_action_values_is_read_exactly() => Assert.All(Enumerable.Range(0, Mixes), seed =>
        {
            var table = new RandomQTable(seed);
            AssertSame(table.Policy, Load("--rules gymnasium", table.File()));
        });

    [Fact]
    public void A_file_with_damaged_bytes_is_read_or_refused_but_never_crashes() =>
        Assert.All(Enumerable.Range(0, Mixes), seed =>
        {
            var random = new Random(seed);
            var (name, bytes) = seed % 2 == 0 ? new RandomChart(seed).Files()[0] : new RandomQTable(seed).File();
            var junk = Encoding.ASCII.GetBytes("\"\n,;|:[]{}() \t-#A10PS");
            for (var changes = random.Next(1, 4); changes > 0; changes--)
                bytes[random.Next(random.Next(2) == 0 ? 100 : bytes.Length)] = junk[random.Next(junk.Length)];
            var error = Record.Exception(() => Load("--rules gymnasium --upcards 2-A --missing hit", (name, bytes)));
            Assert.True(error is null or BadInputException, $"{error}");
        });
}
