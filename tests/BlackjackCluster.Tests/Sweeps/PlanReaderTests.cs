using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.SweepFiles;
using CsCheck;
using static BlackjackCluster.Tests.Sweeps.SweepFileTests;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class PlanReaderTests
{
    [Theory]
    [InlineData("sigam: 1", "sigam: 1: cem has no key 'sigam'. Did you mean 'sigma'?")]
    [InlineData("Method: cem", "Method: cem: duplicate key; 'method' is already set on line 2")]
    [InlineData("sigma: 0,5", "sigma: 0,5: a number cannot hold a comma")]
    [InlineData("hands: 1,000,000", "hands: 1,000,000: a number cannot hold a comma")]
    [InlineData("sigma: [0,003, 0,01]", "sigma: 0,003: this comma")]
    [InlineData("sigma: [1,5, 2,5]", "sigma: 1,5: this comma")]
    [InlineData("sigma: [1,5,2,5]", "sigma: 1,5: this comma")]
    [InlineData("sigma-min: [0,5]", "sigma-min: 0,5: this comma")]
    [InlineData("sigma: [1,5e-3]", "sigma: 1,5e-3: this comma")]
    [InlineData("sigma: [0,05; 0,1]", "this comma")]
    [InlineData("population: [1,500, 2,500]", "population: 1,500: this comma")]
    [InlineData("sigma: {uniform: [0,1, 4], samples: 2}", "sigma: 0,1: this comma")]
    [InlineData("sigma: {uniform: [1, 4], samples: 1,000}", "samples: 1,000: a number cannot hold a comma")]
    [InlineData("elite: 1.5", "elite: 1.5: this value is out of range. Use a number above 0 and at most 1.")]
    [InlineData("population: 2.5", "Use a whole number from 2 to 100000.")]
    [InlineData("sigma: .nan", "sigma: .nan: this value is not allowed")]
    [InlineData("sigma:", "sigma: the value is missing")]
    [InlineData("sigma: []", "sigma: []: the list is empty")]
    [InlineData("sigma: [[1, 2]]", "not a list")]
    [InlineData("hands: [1e6, 2e6]", "hands: [1e6, 2e6]: this takes one value, not a list")]
    [InlineData("hands: 1e4", "hands: 1e4: this budget is below one generation of cem, which deals 25000 hands")]
    [InlineData("hands: 1e14", "out of range")]
    [InlineData("sigma: {uniform: [1, 2]}", "the number of draws is missing")]
    [InlineData("sigma: {uniform: [2, 1], samples: 2}", "wrong order")]
    [InlineData("sigma: {uniform: 2, samples: 2}", "takes two bounds")]
    [InlineData("sigma: {samples: 2}", "exactly one of")]
    [InlineData("sigma: {unifrom: [1, 2], samples: 2}", "Did you mean 'uniform'?")]
    [InlineData("sigma: {integer: [0.5, 2], samples: 2}", "whole bounds")]
    [InlineData("sigma-min: {log-uniform: [0, 2], samples: 2}", "bounds above 0")]
    [InlineData("sharing: all", "sharing: all: this value is not allowed. Use one of none,")]
    [InlineData("common-random-numbers: maybe", "Use true or false.")]
    [InlineData("sharing: {integer: [0, 1], samples: 2}", "only numbers can be drawn")]
    [InlineData("sigma: *nothing", "refers to no finished value")]
    [InlineData("sigma: &loop [*loop]", "refers to no finished value")]
    [InlineData("sigma: 1: 2", "not valid YAML near 'sigma: 1: 2'")]
    public void A_wrong_parameter_gets_one_line_with_its_place_and_cause(string typed, string expected) =>
        AssertOnly(3, expected, $"optimizers:\n  - method: cem\n    {typed}\n");

    [Theory]
    [InlineData("seeds: 5..1", "Write 1..5.")]
    [InlineData("seeds: -1", "out of range")]
    [InlineData("seeds: 1-30", "a range such as 1..30")]
    [InlineData("seeds: 1...3e1", "a range such as 1..30")]
    [InlineData("seeds: 1..1,000", "this comma")]
    [InlineData("seeds: 1..2,500", "this comma")]
    [InlineData("seeds: 1,000", "this comma")]
    [InlineData("seeds: []", "the list is empty")]
    [InlineData("seeds: 0..9223372036854775807", "limit of 250,000 runs")]
    [InlineData("seed: 1", "Did you mean 'seeds'?")]
    [InlineData("rules: vegas-s18", "Did you mean 'vegas-s17'?")]
    [InlineData("rules: {payout: 1,5}", "payout: 1,5")]
    [InlineData("rules: {surender: true}", "Did you mean 'surrender'?")]
    [InlineData("rank-by: amr", "Use ev or ev_greedy, or 'objective'")]
    [InlineData("halving: {first: 1e5, keep: 1}", "keep: 1: this value is out of range")]
    [InlineData("halving: {first: 1e5, keep: 0,33}", "keep: 0,33: a number cannot hold a comma")]
    [InlineData("halving: true", "the first rung's budget is missing")]
    [InlineData("halving: {first: 100}", "below one generation")]
    [InlineData("name: ../up", "not safe")]
    [InlineData("name: a\\b", "not safe")]
    [InlineData("name: =1+1", "not safe")]
    [InlineData("name: -rf", "not safe")]
    [InlineData("name: .hidden", "not safe")]
    [InlineData("name: end.", "not safe")]
    [InlineData("name: NUL.txt", "device")]
    public void A_wrong_top_level_key_gets_one_line_with_its_place_and_cause(string typed, string expected) =>
        AssertOnly(2, expected, $"optimizers: [{{method: cem, sigma: [1, 2]}}]\n{typed}\n");

    [Theory]
    [InlineData("# nothing", 1, "the file is empty")]
    [InlineData("seeds: 1", 1, "'optimizers' is missing")]
    [InlineData("- method: cem", 1, "a sweep file holds keys")]
    [InlineData("optimizers: []", 1, "the list is empty")]
    [InlineData("optimizers:\n  - hands: 5", 2, "has no 'method'")]
    [InlineData("optimizers:\n  - method: reinfroce", 2, "Did you mean 'reinforce'?")]
    [InlineData("optimizers:\n  - method: cem\n\tsigma: 1", 3, "tab")]
    [InlineData("optimizers: [cem]\n---\noptimizers: [spsa]", 3, "second document")]
    [InlineData("optimizers:\n  - {method: reinforce, shards: [1, 2]}", 2, "not a list")]
    [InlineData("optimizers:\n  - {method: spsa, A: 50}", 2, "'stability'")]
    [InlineData(
        "optimizers:\n  - {method: cem, population: [50, 100000]}",
        2,
        "hands: 7500000 (the default): this budget is below one generation"
    )]
    [InlineData(
        "optimizers:\n  - cem\n  - {method: cem, hands: 1e6}",
        3,
        "differs only in hands from one in the entry on line 2"
    )]
    [InlineData("optimizers:\n  - cem\n  - {method: cem, hands: 1e6, sigma: x}", 3, "sigma: x")]
    [InlineData(
        "optimizers:\n- method: cem\n  elite: {uniform: [0, 1], samples: 2}\n  sigma: {uniform: [1, 2], samples: 3}",
        4,
        "line 3 asks for 2 samples"
    )]
    public void A_wrong_file_gets_one_line_with_its_place_and_cause(string text, int line, string expected) =>
        AssertOnly(line, expected, text);

    [Fact]
    public void All_problems_come_at_once_in_the_order_of_their_lines()
    {
        const string Text = """
            optimizers:
              - method: reinforce
                learning-rate: [-1, 0.1, fast]
                hands: 10
                batsh: 3
              - method: ppo
            rules: nowhere
            """;
        var error = Assert.Throws<BadInputException>(() => SweepFile.Parse(Text, "f", new SweepOverrides("a/b", null)));
        Assert.Equal(
            ["--name", "f:3:", "f:3:", "f:4:", "f:5:", "f:6:", "f:7:"],
            error.Message.Split('\n').Select(line => line.Split(' ')[0])
        );
    }

    [Fact]
    public void Files_past_a_limit_are_refused_without_being_expanded()
    {
        var values = $"[{string.Join(", ", Enumerable.Range(2, 1000))}]";
        var doubling = Enumerable.Range(1, 60).Select(level => $"&a{level} [*a{level - 1}, *a{level - 1}]");
        AssertOnly(
            1,
            "1,000,000,000,000 runs",
            $"optimizers: [{{method: cem, population: &v {values}, sigma: *v, sigma-min: *v, hands-per-member: *v}}]"
        );
        AssertOnly(1, "aliases expand", $"seeds: [&a0 1, {string.Join(", ", doubling)}]");
        AssertOnly(1, "nested deeper", $"seeds: {new string('[', 100_000)}");
        AssertOnly(1, "larger than the limit", new string('#', SweepLimits.Bytes + 1));
        AssertOnly(
            1,
            "with its defaults filled in",
            $"optimizers: [{string.Join(',', Enumerable.Repeat("cem", SweepLimits.Entries))}]"
        );
        AssertOnly(
            1,
            "the limit is 5,000",
            $"optimizers: [{string.Join(',', Enumerable.Repeat("cem", SweepLimits.Entries + 1))}]"
        );
        AssertOnly(1, "the limit is 500", $"rules: {values}\noptimizers: [cem]");
    }

    [Fact]
    public void A_mangled_file_is_refused_as_bad_input_or_reads_back_from_its_filled_form()
    {
        const string Sound = """
            name: a
            rules: [vegas-h17, {payout: "6:5"}]
            seeds: [1..3, 7]
            halving: {first: 1e5, keep: 0.5}
            optimizers:
              - &e {method: cem, sigma: {log-uniform: [0.1, 4], samples: 2}}
              - <<: *e
                population: [10, 20]
            """;
        var edit = Gen.Select(
            Gen.Int[0, Sound.Length - 40],
            Gen.Int[0, 6],
            Gen.String[Gen.Char["[]{}:,-&*!|>'\"#%?\\ \n\t019.e~"], 0, 3]
        );
        edit.Array[1, 3]
            .Seeded()
            .Sample(
                edits =>
                {
                    var text = edits.Aggregate(Sound, (whole, change) =>
                        whole.Remove(change.Item1, change.Item2).Insert(change.Item1, change.Item3)
                    );
                    Sweep? sweep = null;
                    if (Record.Exception(() => sweep = Parse(text)) is { } error)
                        Assert.All(Assert.IsType<BadInputException>(error).Message.Split('\n'), line =>
                            Assert.Matches(@"^study\.yaml:\d+: ", line)
                        );
                    else
                        Assert.Equal(sweep!.Text, Parse(sweep.Text).Text);
                },
                iter: 3000,
                threads: 1
            );
    }

    internal static void AssertOnly(int line, string expected, string text)
    {
        var message = Assert.Single(Assert.Throws<BadInputException>(() => Parse(text)).Message.Split('\n'));
        Assert.True(
            message.StartsWith($"study.yaml:{line}: ", StringComparison.Ordinal) && message.Contains(expected),
            message
        );
    }
}
