using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Reports.Folders;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Results;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Tests.Cluster.Scheduling;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Cluster.Coordination;

/// <summary>No value that a sweep file allows may do worse than make its own run diverge.</summary>
public sealed class SpreadPlannerTests : IDisposable
{
    private const int MostHandsPerGeneration = 20_000;
    private const int MostUnits = 300;

    private static readonly string[] UnusualRules =
    [
        "vegas-s17",
        "{max-hands: 1}",
        "{max-hands: 2, das: false, soft17: hit}",
        "{max-hands: 1, payout: \"1:1\"}",
    ];

    private readonly ScratchFolder folder = new();

    public static TheoryData<string, int> MethodsAndSeeds =>
        [.. Methods.All.SelectMany(_ => UnusualRules.Index(), (method, rules) => (method.Name, rules.Index))];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(MethodsAndSeeds))]
    public void Every_run_finishes_or_diverges_alike_in_both_placements(string name, int seed)
    {
        var method = Methods.Find(name)!;
        var random = new Random(seed);

        // Each extreme once by itself, which the rule sets share among them, and then in mixes.
        var alone = method.Parameters.SelectMany(Extremes, (parameter, value) => Defaults().With(parameter, value));
        var mixed = Enumerable.Range(0, 12).Select(_ => method.Parameters.Aggregate(Defaults(), WithRandomExtreme));
        var entries = alone.Where((_, place) => place % UnusualRules.Length == seed).Concat(mixed);
        var text = $"rules: {UnusualRules[seed]}\noptimizers:\n{string.Concat(entries.Select(Shrunk).Select(Entry))}";

        var whole = RunAndWrite(text, Placement.Whole);
        Assert.Equal(whole, RunAndWrite(text, Placement.Spread));
        Assert.All(whole, csv => Assert.DoesNotMatch("NaN|Infinity|∞", csv.Replace(DivergedException.Cause, "")));

        Settings Defaults() => Settings.Defaults(method);

        Settings WithRandomExtreme(Settings settings, Parameter parameter) =>
            random.Next(3) == 0 ? settings : settings.With(parameter, random.GetItems(Extremes(parameter), 1)[0]);
    }

    [Theory]
    [InlineData("{max-hands: 1}")]
    [InlineData("vegas-s17")]
    public void Logits_that_overflow_only_when_blended_fail_their_own_run(string rules)
    {
        const string Diverging = "{method: reinforce, learning-rate: 2e38, sharing: nearby, hands: 640}";
        var cluster = new SteppedCluster();
        var sweep = cluster.Add(
            $"{{rules: {rules}, optimizers: [{Diverging}, {{method: q-learning, hands: 1000}}]}}",
            Placement.Whole
        );
        cluster.Join("worker", 1);
        cluster.RunAll();

        Assert.Equal(
            [RunStatus.Failed, RunStatus.Finished],
            [sweep.Ledger.Runs.StatusOf(0), sweep.Ledger.Runs.StatusOf(1)]
        );
        Assert.Equal(RowKind.Diverged, cluster.Stored.Single(stored => stored.Row.Failed).Row.Kind);
    }

    /// <summary>Both ends of the range, and the values at which single precision gives out.</summary>
    private static double[] Extremes(Parameter parameter)
    {
        double[] edges = parameter.Kind switch
        {
            ParameterKind.Real => [parameter.Min, Math.BitIncrement(parameter.Min), 1e-40, 1e37, 2e38, parameter.Max],
            ParameterKind.Whole => [parameter.Min, parameter.Max],
            _ => [.. Enumerable.Range(0, (int)parameter.Max + 1).Select(place => (double)place)],
        };
        return [.. edges.Where(parameter.Accepts)];
    }

    /// <summary>The largest counts would deal for days, so they are cut to what a test has time for.</summary>
    private static Settings Shrunk(Settings settings)
    {
        var counts = settings.Method.Parameters.Where(parameter => parameter.Kind == ParameterKind.Whole).ToList();
        foreach (var units in counts.Where(count => count.Name is "population" or "pairs" or "shards"))
            settings = settings.With(units, Math.Min(settings[units], MostUnits));
        while (settings.HandsPerGeneration > MostHandsPerGeneration)
        {
            var largest = counts.Where(count => !count.OnlyCutsWork).MaxBy(count => settings[count])!;
            settings = settings.With(largest, Math.Floor(settings[largest] / 2));
        }

        return settings;
    }

    private static string Entry(Settings settings)
    {
        var values = settings.Method.Parameters.Select(known => $"{known.Name}: {known.Format(settings[known])}");
        var hands = 3 * settings.HandsPerGeneration;
        return $"  - {{method: {settings.Method.Name}, hands: {hands}, {string.Join(", ", values)}}}\n";
    }

    private string[] RunAndWrite(string text, Placement placement)
    {
        var cluster = new SteppedCluster();
        var sweep = cluster.Add(text, placement);
        cluster.Join("worker", 2);
        cluster.RunAll();
        Assert.True(sweep.Ledger.IsFinished);
        Assert.All(cluster.Stored.Where(stored => stored.Row.Failed), stored =>
            Assert.Equal(DivergedException.Cause, stored.Checkpoint.Record.Failure)
        );

        var runs = new MemoryRuns();
        foreach (var stored in cluster.Stored.Where(stored => stored.Row.Kind != RowKind.Checkpoint))
            runs.Add(stored.Row, stored.Checkpoint);
        var path = folder[$"{placement}"];
        ResultsFolder.Write(new SweepResults(sweep.Ledger.Sweep, runs), path, allPolicies: true);
        var files = Directory.GetFiles(path, "*.csv", SearchOption.AllDirectories);
        return [.. files.Where(file => Path.GetFileName(file) != "timings.csv").Order().Select(File.ReadAllText)];
    }
}
