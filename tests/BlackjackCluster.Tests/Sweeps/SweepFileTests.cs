using BlackjackCluster.Game;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class SweepFileTests
{
    private const string Clean = """
        # Größe
        name: study
        seeds: 1..3
        optimizers:
          - method: reinforce
            hands: 1000000
            learning-rate: [0.001, 0.01]
        """;

    public static TheoryData<string> PresetNames => [.. Presets.Names];

    internal static Sweep Parse(string text) => SweepFile.Parse(text, "study.yaml");

    [Theory]
    [InlineData("learning-rate", "learning_rate")]
    [InlineData("learning-rate", "Learning Rate")]
    [InlineData("learning-rate", "learningRate")]
    [InlineData("method: reinforce", "METHOD: REINFORCE")]
    [InlineData("1000000", "1e6")]
    [InlineData("1000000", "1_000_000")]
    [InlineData("1000000", "1M")]
    [InlineData("1000000", "'1.0E+06'")]
    [InlineData("1000000", "\u201C1000000\u201D")]
    [InlineData("[0.001, 0.01]", "[1e-3,\"0.01\"]")]
    [InlineData("[0.001, 0.01]", "[1e\u22123, 0.01, 0.0010, .01]")]
    [InlineData("[0.001, 0.01]", "\n      - 0.001\n      - 0.01")]
    [InlineData("1..3", "[3,1,2]")]
    [InlineData("1..3", "[2..3, 1 .. 2, 2]")]
    [InlineData("1..3", "3, 2, 1")]
    [InlineData("name: study", "---")]
    [InlineData("name: study", "rules: {Soft17: Stand, payout: 3:2}")]
    [InlineData("name: study", "rules: [VEGAS_S17, das=true]")]
    [InlineData("    ", "\u00A0\u00A0\u00A0\u00A0")]
    [InlineData("\n", " \t\r\n")]
    public void Another_spelling_reads_the_same(string clean, string typed) =>
        Assert.Equal(Parse(Clean).Text, Parse(Clean.Replace(clean, typed)).Text);

    [Theory]
    [InlineData(
        """{"name":"study","seeds":[1,2,3],"halving":null,"optimizers":"""
            + """[{"method":"reinforce","hands":1e6,"learning_rate":[0.001,0.01]}]}"""
    )]
    [InlineData(
        "{\n\t\"seeds\": \"1..3\",\n\t\"optimizers\": [\n\t\t{\"method\": \"reinforce\", \"learning-rate\": "
            + "[0.001, 0.01]}\n\t]\n}"
    )]
    public void Json_reads_the_same(string json) => Assert.Equal(Parse(Clean).Text, Parse(json).Text);

    [Fact]
    public void A_missing_file_a_folder_a_binary_file_and_a_large_one_each_get_their_cause()
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["binary"], [80, 75, 3, 4, 0, 0]);
        File.WriteAllText(folder["large"], new string('#', SweepLimits.Bytes + 1));
        Assert.Contains("no such file", Refusal(folder["none.yaml"]));
        Assert.Contains("is a folder", Refusal(folder.Root));
        Assert.Contains("not a text file", Refusal(folder["binary"]));
        Assert.Contains("larger than the limit", Refusal(folder["large"]));
        Assert.Contains("Did you mean 'paper'?", Refusal("papr"));

        static string Refusal(string path) => Assert.Throws<BadInputException>(() => SweepFile.Load(path)).Message;
    }

    [Theory]
    [MemberData(nameof(PresetNames))]
    public void A_preset_its_commented_form_and_its_filled_form_are_one_sweep(string name)
    {
        var preset = SweepFile.Load(name);
        Assert.Equal(name, preset.Name);
        foreach (var again in (Sweep[])[Parse(Presets.Commented(name)), Parse(preset.Text)])
        {
            Assert.Equal(preset.Text, again.Text);
            Assert.Equal(
                preset.Configs.Select(config => (config.Id, config.Hands)),
                again.Configs.Select(config => (config.Id, config.Hands))
            );
        }
    }

    [Fact]
    public void The_paper_preset_is_three_methods_at_their_defaults_over_ten_seeds()
    {
        var paper = SweepFile.Load("paper");
        Assert.Equal(
            [("reinforce", 1_000_000), ("spsa", 4_800_000), ("cem", 7_500_000L)],
            paper.Configs.Select(config => (config.Method.Name, config.Hands))
        );
        Assert.Equal(30, paper.RunCount);
    }

    [Fact]
    public void Every_parameter_of_every_method_can_be_an_axis_that_reads_back()
    {
        foreach (var method in Methods.All)
        {
            foreach (var parameter in method.Parameters.Where(parameter => !parameter.OnlyCutsWork))
            {
                var other = new[] { parameter.Default + 1, parameter.Default / 2, parameter.Max }.First(value =>
                    value != parameter.Default && parameter.Accepts(value)
                );
                var sweep = Parse(
                    "optimizers: "
                        + $"[{{method: {method.Name}, {parameter.Name}: "
                        + $"[{parameter.Format(parameter.Default)}, {parameter.Format(other)}]}}]"
                );
                Assert.Equal(
                    [parameter.Default, other],
                    Parse(sweep.Text).Configs.Select(config => config.Settings[parameter])
                );
            }
        }
    }

    [Fact]
    public void Flags_replace_the_name_and_the_seeds()
    {
        var sweep = SweepFile.Parse(Clean, "x", new SweepOverrides("null", "9,4..6"));
        Assert.Equal([4, 5, 6, 9], Parse(sweep.Text).Seeds);
        Assert.Equal("null", Parse(sweep.Text).Name);
    }

    [Theory]
    [InlineData("runs/My study (2).yaml", "My-study-2")]
    [InlineData("=größe.yml", "größe")]
    [InlineData("con.yaml", "sweep")]
    [InlineData(".yaml", "sweep")]
    public void An_omitted_name_comes_from_the_file_and_omitted_seeds_mean_seed_1(string path, string name)
    {
        var sweep = SweepFile.Parse("optimizers: [cem]", path);
        Assert.Equal((name, 1), (sweep.Name, Assert.Single(sweep.Seeds)));
    }

    [Fact]
    public void Rules_entries_and_axes_are_crossed_and_a_repeated_config_counts_once()
    {
        var sweep = Parse(
            """
            rules: [vegas-h17, {soft17: hit}, {payout: 6:5, max_hands: 2}]
            optimizers:
              - &base {method: cem, population: [10,20], sigma: [1,2,3]}
              - {<<: *base, sigma: [3, 4]}
              - spsa
            """
        );
        Assert.Equal(2 * (2 * 4 + 1), sweep.Configs.Count);
        Assert.Equal(sweep.Configs.Count, sweep.Configs.DistinctBy(config => config.Id).Count());
        Assert.Equal(sweep.Configs.Select(config => config.Id), Parse(sweep.Text).Configs.Select(config => config.Id));
    }

    [Fact]
    public void A_draw_depends_only_on_its_number_its_name_and_the_search_seed()
    {
        var few = Draws("sigma: {uniform: [0, 1], samples: 4}", "sigma");
        Assert.Equal(
            few,
            Draws("elite: {uniform: [0, 1]}, sigma: {uniform: [0.0, 1.0], samples: 9}, population: [10, 20]", "sigma")
                .Distinct()
                .Take(4)
        );
        Assert.Empty(few.Intersect(Draws("elite: {uniform: [0,1], samples: 4}", "elite")));
        Assert.Empty(few.Intersect(Draws("sigma: {uniform: [0, 1], samples: 4}", "sigma", searchSeed: 1)));
    }

    [Fact]
    public void Draws_and_ids_never_change_because_stored_runs_are_found_by_them() =>
        Assert.Equal(
            ["cem-f3001639ac8a6442", "cem-deb7fea388b865fa", "reinforce-5c17fb27fc5002b2"],
            Parse("optimizers: [{method: cem, sigma: {log-uniform: [0.1, 4], samples: 2}}, reinforce]")
                .Configs.Select(config => config.Id)
        );

    [Fact]
    public void Draws_follow_their_distributions()
    {
        var uniform = Draws("sigma: {uniform: [1, 5], samples: 4000}", "sigma");
        var logarithmic = Draws("sigma: {log-uniform: [0.01, 100], samples: 4000}", "sigma");
        var whole = Draws("population: {integer: [7, 10], samples: 4000}, sigma: {uniform: [1, 2]}", "population");
        foreach (
            var quarters in (IEnumerable<double>[])
                [
                    uniform.Select(value => value - 1),
                    logarithmic.Select(value => Math.Log10(value) + 2),
                    whole.Select(value => value - 7),
                ]
        )
        {
            var counts = quarters.CountBy(Math.Floor).ToDictionary();
            Assert.Equal([0, 1, 2, 3], counts.Keys.Order());
            Assert.All(counts.Values, count => Assert.InRange(count, 890, 1110));
        }
    }

    [Fact]
    public void The_largest_sweep_is_read_and_its_hands_fit_a_long()
    {
        var sweep = Parse(
            $"seeds: 1..{SweepLimits.Runs}\noptimizers: [{{method: reinforce, hands: {SweepLimits.Hands}}}]"
        );
        Assert.Equal((decimal)SweepLimits.Runs * SweepLimits.Hands, RungRivals.PlannedHands(sweep));
    }

    private static double[] Draws(string axes, string name, int searchSeed = 0) =>
        [
            .. Parse($"search-seed: {searchSeed}\noptimizers: [{{method: cem, {axes}}}]")
                .Configs.Select(config =>
                    config.Settings[config.Method.Parameters.Single(parameter => parameter.Name == name)]
                ),
        ];
}
