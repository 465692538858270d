using System.Text.Json.Nodes;
using BlackjackCluster.Game;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using CsCheck;
using static BlackjackCluster.Tests.Sweeps.SweepFileTests;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class CommandEntryReaderTests
{
    private const string Head = "optimizers:\n  - method: dqn\n    command: [python3, dqn.py]\n";

    [Theory]
    [InlineData("1e-3", "0.001")]
    [InlineData("1e-5", "1.0E-05")]
    [InlineData("64", "64")]
    [InlineData("1e5", "100000")]
    [InlineData("1_000", "1000")]
    [InlineData("64.0", "64.0")]
    [InlineData("1e30", "1.0E+30")]
    [InlineData("[{min: 0, max: 1}]", "{\"min\": 0, \"max\": 1}")]
    [InlineData("{mu: 0, sigma: 1}", "{\"mu\": 0, \"sigma\": 1}")]
    [InlineData("-123456789012345678901234567890", "-123456789012345678901234567890")]
    [InlineData("True", "true")]
    [InlineData("~", "null")]
    [InlineData("", "null")]
    [InlineData("relu", "\"relu\"")]
    [InlineData("7b", "\"7b\"")]
    [InlineData("'1e-3'", "\"1e-3\"")]
    [InlineData("!!str 12", "\"12\"")]
    [InlineData("\"no\"", "\"no\"")]
    [InlineData("\" it\u2019s \u201Cso\u201D\\n\"", "\" it\u2019s \u201Cso\u201D\\u000a\"")]
    [InlineData("[[64,64]]", "[64, 64]")]
    [InlineData("[[]]", "[]")]
    [InlineData("{name: adam, betas: [0.9, 1.0], 3: null}", "{\"name\": \"adam\", \"betas\": [0.9, 1.0], \"3\": null}")]
    [InlineData("[{uniform: [0, 1]}]", "{\"uniform\": [0, 1]}")]
    public void A_value_reaches_the_learner_as_exact_json_also_from_the_filled_text(string typed, string json)
    {
        var sweep = WithParams($"x: {typed}");
        var config = Assert.Single(sweep.Configs);
        Assert.Equal($"{{\"x\": {json}}}", config.ParamsJson);
        Assert.Equal(config.Id, Assert.Single(Parse(sweep.Text).Configs).Id);
    }

    [Fact]
    public void Any_text_survives_as_a_value_and_as_an_argument()
    {
        string[] pieces =
        [
            "\"",
            "'",
            "\\",
            " ",
            "\n",
            "\t",
            "#",
            ": ",
            "\u2019",
            "\u00A0",
            "\u0085",
            "\u2028",
            "😀",
            "a",
        ];
        Gen.Int[0, pieces.Length - 1]
            .Select(place => pieces[place])
            .Array[0, 8]
            .Select(parts => string.Concat(parts))
            .Seeded()
            .Sample(
                text =>
                {
                    var quoted = ParameterValue.Quote(text);
                    var sweep = Parse($"optimizers: [{{method: m, command: [x, {quoted}], params: {{p: {quoted}}}}}]");
                    var config = Parse(sweep.Text).Configs[0];
                    Assert.Equal(text, (string?)JsonNode.Parse(config.ParamsJson)!["p"]);
                    Assert.Equal(["x", text], config.Command!.Arguments);
                },
                iter: 500,
                threads: 1
            );
    }

    [Fact]
    public void Lists_are_crossed_with_the_draws_and_each_draw_has_its_type()
    {
        var sweep = WithParams(
            "layers: [[64, 64], [256]]",
            "lr: {log-uniform: [1e-4, 1e-2], samples: 40}",
            "width: {log-integer: [1, 4]}",
            "act: {choice: [relu, null, true]}"
        );
        Assert.Equal(80, sweep.Configs.Count);
        Assert.Equal(["1", "2", "3", "4"], Drawn("width"));
        Assert.Equal(["\"relu\"", "null", "true"], Drawn("act"));
        Assert.Equal(sweep.Configs.Select(config => config.Id), Parse(sweep.Text).Configs.Select(config => config.Id));
        Assert.All(sweep.Configs, config => Assert.Equal(1_000_000, config.FinalProgress));

        IEnumerable<string> Drawn(string name) =>
            sweep.Configs.Select(config => config.Settings.Find(name)!.Json).Distinct().Order(StringComparer.Ordinal);
    }

    [Theory]
    [InlineData("hands: 5", "hands: 6", true)]
    [InlineData("timeout: 1m", "timeout: 1.5 h", true)]
    [InlineData("a: 1, b: x", "b: x, a: 1", true)]
    [InlineData("a: 1", "a: 1.0", false)]
    [InlineData("a: 1", "a: '1'", false)]
    [InlineData("a: 1", "a: true", false)]
    [InlineData("a: 1", "a: 1, c: null", false)]
    [InlineData("dqn.py", "dqn.py, -v", false)]
    [InlineData("version: 3", "version: 4", false)]
    [InlineData("vegas-s17", "vegas-h17", false)]
    public void An_id_covers_what_decides_the_results(string old, string edited, bool isSame)
    {
        const string Text =
            Head + "    hands: 5\n    timeout: 1m\n    version: 3\n    params: {a: 1, b: x}\nrules: vegas-s17";
        Assert.Equal(isSame, Parse(Text).Configs[0].Id == Parse(Text.Replace(old, edited)).Configs[0].Id);
    }

    [Theory]
    [InlineData("90", 90)]
    [InlineData("500ms", 0.5)]
    [InlineData("10M", 600)]
    [InlineData("1.5 hours", 5400)]
    public void A_timeout_has_a_unit_or_is_in_seconds(string typed, double seconds) =>
        Assert.Equal(
            seconds,
            Parse(Parse($"{Head}    timeout: {typed}").Text).Configs[0].Command!.Timeout.TotalSeconds
        );

    [Theory]
    [InlineData("lr: 0.1", "go under 'params'")]
    [InlineData("timeout: soon", "such as 30s")]
    [InlineData("timeout: 0", "out of range")]
    [InlineData("files: [net.py]", "did not come with the text")]
    [InlineData("digest: 12", "not a digest")]
    [InlineData("params: [1]", "takes a map")]
    [InlineData("params: {lr: {values: [0.1, 0.2]}}", "W&B spells a parameter. Write [0.1, 0.2].")]
    [InlineData("params: {lr: {value: 0.1}}", "Write 0.1.")]
    [InlineData("params: {lr: {min: 0, max: 1}}", "Write {uniform: [0, 1], samples: 8}.")]
    [InlineData("params: {lr: {distribution: log_uniform_values, min: 1, max: 9}}", "{log-uniform: [1, 9], samples")]
    [InlineData("params: {lr: {distribution: normal, mu: 0, sigma: 1}}", "W&B spells")]
    [InlineData("params: {adam: {parameters: {lr: {values: [1, 2]}}}}", "cannot lie inside a map")]
    [InlineData("params: {seed: 1}", "already have a column 'seed'")]
    [InlineData("params: {=cmd: 1}", "not safe as a column's")]
    [InlineData("params: {a: 1, a: 2}", "duplicate key")]
    [InlineData("params: {lr:0.1}", "space after the colon")]
    [InlineData("params: {lr: 0,003}", "cannot hold a comma")]
    [InlineData("params: {lr: [0,1, 0,01]}", "this comma")]
    [InlineData("params: {betas: [[0,9, 0,99]]}", "this comma")]
    [InlineData("params: {double: no}", "could be a flag or text")]
    [InlineData("params: {clip: .inf}", "JSON has no such number")]
    [InlineData("params: {clip: 1e999}", "out of range")]
    [InlineData("params: {code: 010}", "several bases")]
    [InlineData("params: {layers: []}", "write [[]]")]
    [InlineData("params: {lr: {unifrom: [0, 1]}}", "Did you mean 'uniform'?")]
    [InlineData("params: {lr: {uniform: [0, 1]}}", "number of draws is missing")]
    [InlineData("params: {replay: {samples: 4, kind: x}}", "a random axis or a map")]
    [InlineData("params: {opt: {lr: {uniform: [0, 1], samples: 2}}}", "cannot lie inside a map")]
    [InlineData("params: {n: {integer: [0.5, 2], samples: 2}}", "a whole number")]
    [InlineData("params: {x: [[[[[[[[[[[[1]]]]]]]]]]]]}", "nested deeper")]
    public void A_wrong_key_gets_one_line_with_its_place_and_cause(string typed, string expected) =>
        PlanReaderTests.AssertOnly(4, expected, $"{Head}    {typed}\n");

    [Theory]
    [InlineData("method: cem, command: [x]", "built-in method")]
    [InlineData("method: ../up, command: [x]", "not safe")]
    [InlineData("method: dqn", "needs a 'command'")]
    [InlineData("command: [x]", "a name for your learner")]
    [InlineData("method: dqn, command: python3 dqn.py", "no shell")]
    [InlineData("method: dqn, command: [python3 dqn.py]", "no shell")]
    [InlineData("method: dqn, command: []", "the list is empty")]
    [InlineData("method: dqn, command: ['']", "name is empty")]
    [InlineData("method: dqn, command: [x, [y]]", "not a list")]
    public void A_wrong_name_or_command_gets_one_line_with_its_cause(string typed, string expected) =>
        PlanReaderTests.AssertOnly(1, expected, $"optimizers: [{{{typed}}}]");

    [Fact]
    public void No_param_can_take_the_name_of_an_old_column_and_a_newer_column_gives_way()
    {
        var sweep = Parse(Head);
        using var folder = new ScratchFolder();
        folder.Export(new MemoryRuns().Run(sweep, atMost: 0));
        var names = folder
            .Rows("runs.csv")[0]
            .Keys.Concat(folder.Rows("summary.csv")[0].Keys)
            .ToLookup(name =>
                name is "over_budget" or "repeated_seeds" or "stage"
                || name.StartsWith("illegal_share", StringComparison.Ordinal)
            );
        Assert.All(names[false], name => Assert.Throws<BadInputException>(() => WithParams($"{name}: 1")));

        // These columns are newer than sweeps that stores may hold.
        var given = string.Join(", ", names[true].Select(name => $"{name}: 7"));
        folder.Export(
            new MemoryRuns().Run(Parse($"optimizers: [{{method: m, command: [x], params: {{{given}}}}}]"), atMost: 0)
        );
        var row = folder.Rows("summary.csv")[0];
        Assert.Equal("search", folder.Rows("runs.csv")[0]["bjc_stage"]);
        Assert.All(names[true], name => Assert.Equal("7", row[name]));
        Assert.Equal("0", row["bjc_over_budget"]);
    }

    [Fact]
    public void Params_are_columns_that_stay_text_in_a_spreadsheet()
    {
        var sweep = Parse(
            """
            optimizers:
              - {method: dqn, command: [x], params: {note: "=1+1", batch: -3, layers: [[1, 2]], double: true}}
              - {method: dqn, command: [x], params: {note: null}}
              - reinforce
            """
        );
        using var folder = new ScratchFolder();
        folder.Export(new MemoryRuns().Run(sweep, atMost: 0));
        string[] columns = ["note", "batch", "layers", "double"];
        var cells = folder.Rows("runs.csv").Select(row => string.Join('|', columns.Select(column => row[column])));
        Assert.Equal(["'=1+1|-3|[1, 2]|1", "null|||", "|64||"], cells);
        Assert.Contains(folder.Rows("summary.csv"), row => row["label"] == "dqn note=null");
    }

    [Fact]
    public void An_estimate_runs_no_command_and_names_those_that_it_leaves_out()
    {
        var cost = SweepCost.Estimate(Parse($"seeds: 1..3\n{Head}    hands: 500"));
        Assert.Equal(1500, cost.Hands);
        Assert.Equal(0, cost.ComputeSeconds);
        Assert.Equal(["dqn"], cost.Unmeasured);
    }

    private static Sweep WithParams(params string[] lines) =>
        Parse($"{Head}    params:\n{string.Concat(lines.Select(line => $"      {line}\n"))}");
}
