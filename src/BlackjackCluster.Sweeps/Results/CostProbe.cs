using System.Diagnostics;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Results;

/// <summary>What a few milliseconds of one config cost.</summary>
internal sealed record CostProbe(
    double SecondsPerHand,
    double SecondsToStartAndStop,
    double StateBytes,
    double PointBytes
)
{
    private const int MostUnits = 500;
    private const int MostHands = 500_000;

    private static readonly TimeSpan Time = TimeSpan.FromMilliseconds(15);

    /// <summary>A command is not run, so all that is known of it is the usual size of a curve point.</summary>
    private static readonly CostProbe OfCommand = new(0, 0, 0, PointBytes: 80);

    public static CostProbe Of(Config config, long progress)
    {
        if (config.Command is not null)
            return OfCommand;
        var small = new Config(config.Problem, Shrunk(Sound(config.Settings), config.Problem), config.Hands);
        var spec = RunSpec.Of(small, 1);

        // The first run pays for compiling the code and building the tables.
        var first = new Run(spec, null);
        first.Advance(1, TimeSpan.Zero, CancellationToken.None);
        first.ToCheckpoint();

        var startAndStop = Enumerable.Range(0, 3).Min(_ => SecondsToStartAndStopOf(spec));
        var run = new Run(spec, null);
        run.Advance(progress, Time, CancellationToken.None);
        var end = run.ToCheckpoint();
        return new CostProbe(
            end.Record.ComputeSeconds / (run.Generation * small.HandsPerGeneration),
            startAndStop,
            end.State.Length,
            end.Record.Curve[^1].CalculateSize()
        );
    }

    private static double SecondsToStartAndStopOf(RunSpec spec)
    {
        var clock = Stopwatch.StartNew();
        new Run(spec, null).ToCheckpoint();
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>Real parameters hardly change the cost, and at their defaults no probe diverges.</summary>
    private static Settings Sound(Settings settings) =>
        settings
            .Method.Parameters.Where(parameter => parameter.Kind == ParameterKind.Real)
            .Aggregate(settings, (sound, parameter) => sound.With(parameter, parameter.Default));

    /// <summary>Halves the counts that make up a generation until one is quick: first units, then hands.</summary>
    private static Settings Shrunk(Settings settings, Problem problem)
    {
        var counts = settings
            .Method.Parameters.Where(parameter => parameter.Kind == ParameterKind.Whole && !parameter.OnlyCutsWork)
            .ToList();
        foreach (var count in counts)
        {
            while (Units(settings) > MostUnits && Units(Halved(count)) < Units(settings))
                settings = Halved(count);
        }

        while (settings.HandsPerGeneration > MostHands)
        {
            var shrinking = counts.Where(count => Halved(count).HandsPerGeneration < settings.HandsPerGeneration);
            if (shrinking.MaxBy(count => settings[count]) is not { } largest)
                break;
            settings = Halved(largest);
        }

        return settings;

        int Units(Settings of) => problem.Untrained(of, 1).Units;

        Settings Halved(Parameter count) => settings.With(count, Math.Max(count.Min, Math.Floor(settings[count] / 2)));
    }
}
