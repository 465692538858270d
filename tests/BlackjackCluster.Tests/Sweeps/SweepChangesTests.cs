using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.SweepFiles;
using static BlackjackCluster.Tests.Sweeps.SweepFileTests;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class SweepChangesTests
{
    public static MatrixTheoryData<string, string> Growths =>
        new(Methods.All.Select(method => method.Name), ["seeds", "values", "samples", "budget"]);

    [Theory]
    [MemberData(nameof(Growths))]
    public void A_grown_sweep_equals_the_larger_one_from_scratch_and_redoes_nothing(string name, string grown)
    {
        var method = Methods.Find(name)!;
        var parameter = method.Parameters.First(parameter => parameter is { Kind: ParameterKind.Real, Default: > 0 });
        var store = new MemoryRuns();
        var scratch = new MemoryRuns();
        store.Run(Version(false));
        AssertSameFiles(scratch.Run(Version(true)), store.Run(Version(true)));
        Assert.Equal(scratch.GenerationsComputed, store.GenerationsComputed);

        // At 64 hands a generation, 17 of them end between two points of the curve.
        Sweep Version(bool larger)
        {
            var size = Settings.Defaults(method).HandsPerGeneration;
            var generations = (size < 1000 ? 17 : 2) * (larger && grown == "budget" ? 2 : 1);
            var axis = grown switch
            {
                "samples" =>
                    $"{{uniform: [{parameter.Default / 2}, {parameter.Default}], samples: {(larger ? 2 : 1)}}}",
                "values" when larger => $"[{parameter.Default / 2}, {parameter.Default}]",
                _ => $"{parameter.Default}",
            };
            return Parse(
                $"seeds: {(larger && grown == "seeds" ? "1..2" : "2")}\noptimizers: "
                    + $"[{{method: {name}, hands: {generations * size}, {parameter.Name}: {axis}}}]"
            );
        }
    }

    [Theory]
    [InlineData("1..2", "2", 0, "1 seed dropped: 1")]
    [InlineData("[0.01, 0.1]", "0.1", 0, "1 config dropped: reinforce learning-rate=0.01")]
    [InlineData(
        "0.01",
        "0.02",
        2 * 20,
        "1 config added: reinforce learning-rate=0.02|1 config dropped: reinforce learning-rate=0.01"
    )]
    [InlineData("1280", "640", 4 * 10, "budget lowered from 1,280 to 640 hands for 2 reinforce configs")]
    [InlineData("shards: 1", "shards: 3", 0, "the file changed, but its runs are the same")]
    [InlineData("rank-by: ev", "rank-by: ev_greedy", 0, "rank-by changed from ev to ev_greedy")]
    [InlineData("rank-by: ev", "halving: {first: 320}", 4 * 5, "halving changed from none to {first: 320, keep: 0.33}")]
    public void Any_other_edit_is_described_and_gives_exactly_the_new_file_and_keeps_the_old_runs(
        string old,
        string edited,
        int generations,
        string changes
    )
    {
        const string Text =
            "seeds: 1..2\nrank-by: ev\noptimizers: [{method: reinforce, hands: 1280, shards: 1, learning-rate: "
            + "[0.01, 0.1]}]";
        var before = Parse(Text);
        var after = Parse(Text.Replace(old, edited));
        var store = new MemoryRuns();
        using ScratchFolder reused = new(),
            fresh = new();
        reused.Export(store.Run(before));
        reused.Export(store.Run(after));
        fresh.Export(new MemoryRuns().Run(after));
        Assert.Equal(fresh.Reproducible(), reused.Reproducible());
        Assert.Equal(changes.Split('|'), SweepChanges.Describe(before, after));

        store.Run(before);
        Assert.Equal(4 * 20 + generations, store.GenerationsComputed);
    }

    [Theory]
    [InlineData("1..2", "1..3")]
    [InlineData("0.1]", "0.1, 0.3, 1e300]")]
    [InlineData("2560", "5120")]
    public void A_grown_sweep_with_halving_equals_the_larger_one_from_scratch(string old, string grown)
    {
        const string Text =
            "seeds: 1..2\nhalving: {first: 640, keep: 0.5}\noptimizers: [{method: reinforce, hands: "
            + "2560, learning-rate: [0.001, 0.01, 0.1]}]";
        var store = new MemoryRuns();
        store.Run(Parse(Text));
        AssertSameFiles(
            new MemoryRuns().Run(Parse(Text.Replace(old, grown))),
            store.Run(Parse(Text.Replace(old, grown)))
        );
    }

    private static void AssertSameFiles(SweepResults expected, SweepResults actual)
    {
        using ScratchFolder first = new(),
            second = new();
        first.Export(expected);
        second.Export(actual);
        Assert.True(actual.IsFinished);
        Assert.Equal(first.Reproducible(), second.Reproducible());
    }
}
