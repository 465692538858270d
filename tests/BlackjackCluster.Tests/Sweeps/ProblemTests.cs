using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.Planning;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Sweeps;

/// <summary>A kind of problem that only this file knows: to walk up to the number 7.</summary>
public sealed class ProblemTests : IDisposable
{
    private const string Search = """
        rules: seven
        seeds: 1..2
        search: tpe
        halving: {first: 10, keep: 0.25}
        optimizers:
          - {method: walk, moves: 160, rate: {log-uniform: [1e-4, 1e-1], samples: 16}}
        """;

    private readonly ScratchFolder folder = new();

    static ProblemTests() =>
        ProblemKinds.Readers = ProblemKinds.Readers.Add(text => text == "seven" ? new Seven() : null);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_new_kind_is_searched_pruned_and_reported_by_its_own_metric_and_unit()
    {
        var results = new MemoryRuns().Run(SweepFile.Parse(Search, "toy"));
        folder.Export(results);

        Assert.True(results.IsFinished);
        Assert.Contains(results.Runs, run => run.Status == RunStatus.Pruned);
        var trials = results.Searches.Single().Trials;
        Assert.True(trials.Skip(10).Average(trial => trial.Loss) < trials.Take(10).Average(trial => trial.Loss));
        var best = folder.Rows("summary.csv")[0];
        Assert.Equal($"{trials.Max(trial => trial.Config.Settings[Walk.Rate])}", best["rate"]);
        Assert.Equal(("seven", "160"), (best["rules"], best["moves"]));
        Assert.Equal(["config", "method", "seed", "moves", "closeness"], folder.Rows("curves.csv")[0].Keys);
        Assert.DoesNotContain("oracle", File.ReadAllText(folder["report.html"]), StringComparison.Ordinal);
        Assert.Equal(results.Sweep.Text, SweepFile.Parse(results.Sweep.Text, "toy").Text);
    }

    [Fact]
    public void A_new_kind_resumes_with_no_work_lost_and_to_the_same_bytes()
    {
        var sweep = SweepFile.Parse(Search, "toy");
        var (whole, broken) = (new MemoryRuns(), new MemoryRuns());
        using var other = new ScratchFolder();
        other.Export(whole.Run(sweep));

        Assert.False(broken.Run(sweep, atMost: 25).IsFinished);
        Assert.False(broken.Run(sweep, atMost: 10).IsFinished);
        folder.Export(broken.Run(sweep));

        Assert.Equal(other.Reproducible(), folder.Reproducible());
        Assert.Equal(whole.GenerationsComputed, broken.GenerationsComputed);
    }

    private sealed class Seven : Problem
    {
        public override string Id => "seven";

        public override string Unit => "moves";

        public override CurveGrid Points => new(First: 10, PerDecade: 4);

        public override CurveGrid GradedPoints => new(First: 10, PerDecade: 1);

        public override IReadOnlyList<string> StoredMetrics => ["closeness"];

        public override IReadOnlyList<Objective> Rankings =>
            [new("closeness", Maximizes: true) { RankBy = "closeness" }];

        public override IReadOnlyList<Method> Methods => [Walk.Method];

        public override Grade Grade(AskPolicy ask) => GradeOf(ask(new Question(Count: 1, Actions: 10))[0]);

        public override ITrainable Untrained(Settings settings, long seed) => new Walk(settings[Walk.Rate], seed);

        public override Grade Grade(ITrainable optimizer) => GradeOf(((Walk)optimizer).Place[0]);

        private static Grade GradeOf(double place) => new([-Math.Abs(7 - place)], () => BitConverter.GetBytes(place));
    }

    private sealed class Walk : ITrainable
    {
        public static readonly Parameter Rate = Parameter.Real(
            "rate",
            0.1,
            0,
            1,
            help: "the share of the way in a move"
        );

        public static readonly Method Method = new(
            "walk",
            "",
            100,
            [Rate],
            _ => 1,
            (_, _, _) => throw new NotSupportedException()
        );

        private readonly double rate;

        public Walk(double rate, long seed)
        {
            this.rate = rate;
            Place = State.Doubles(1);
            Place[0] = -seed;
        }

        public double[] Place { get; }

        public SavedArrays State { get; } = new();

        public SavedArrays UnitInputs { get; } = new();

        public int Units => 1;

        public int TallyLength => 0;

        public void Plan(long generation) { }

        public void Evaluate(long generation, int unit, Tally tally) { }

        public void Fold(long generation, Tally tally) => Place[0] += rate * (7 - Place[0]);
    }
}
