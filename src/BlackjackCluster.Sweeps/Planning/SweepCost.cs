using System.Diagnostics;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Sweeps;

/// <summary>What a sweep takes from scratch. Time and disk are scaled up from a few milliseconds of a few of its configs.</summary>
internal sealed record SweepCost(long Hands, double ComputeSeconds, double StoreBytes, double ResultsBytes)
{
    private const int ProbesPerMethod = 3,
        MostProbeUnits = 500,
        MostProbeHands = 500_000;

    // The sizes of rows in the results folder, which hardly vary.
    private const int CurveRowBytes = 250,
        RunRowBytes = 420,
        SummaryRowBytes = 1500,
        PolicyRowBytes = 85;

    private static readonly TimeSpan ProbeTime = TimeSpan.FromMilliseconds(15);

    public static SweepCost Estimate(Sweep sweep)
    {
        double seconds = 0,
            store = 0,
            results =
                Math.Min(sweep.RunCount, SweepResults.MostPolicies)
                * PolicyRowBytes
                * CellTable.For(sweep.Configs[0].Rules).Count;
        foreach (
            var method in Bracket
                .PlannedStops(sweep)
                .Zip(sweep.Configs, (stop, config) => (stop.Generations, stop.Rungs, Config: config))
                .GroupBy(plan => plan.Config.Method.Name)
        )
        {
            // The cost of a hand depends most on how many a generation has, so each probe stands for configs of a like size.
            foreach (
                var alike in method
                    .OrderBy(plan => plan.Config.HandsPerGeneration)
                    .Chunk((method.Count() + ProbesPerMethod - 1) / ProbesPerMethod)
            )
            {
                var middle = alike[alike.Length / 2];
                var probe = Probe.Of(middle.Config, middle.Generations);
                foreach (var (generations, rungs, config) in alike)
                {
                    var hands = (double)generations * config.HandsPerGeneration;
                    var points =
                        2
                        + Math.Min(
                            generations,
                            20 * Math.Log10(Math.Max(1, hands / Math.Max(1000, config.HandsPerGeneration)))
                        );
                    seconds +=
                        sweep.Seeds.Count
                        * (hands * probe.SecondsPerHand + (points / 2 + rungs - 1) * probe.SecondsToStartAndStop);
                    store += sweep.Seeds.Count * rungs * (probe.StateBytes + points * probe.PointBytes);
                    results += SummaryRowBytes + sweep.Seeds.Count * (RunRowBytes + points * CurveRowBytes);
                }
            }
        }

        return new SweepCost(Bracket.PlannedHands(sweep), seconds, store, results);
    }

    private sealed record Probe(
        double SecondsPerHand,
        double SecondsToStartAndStop,
        double StateBytes,
        double PointBytes
    )
    {
        public static Probe Of(Config config, long generations)
        {
            var small = new Config(
                config.Rules,
                Shrunk(Sound(config.Settings), CellTable.For(config.Rules)),
                config.Hands
            );
            var spec = RunSpec.Of(small, 1);

            // The first run pays for compiling the code and building the tables.
            var first = new Run(spec, null);
            first.Advance(1, TimeSpan.Zero, CancellationToken.None);
            first.ToCheckpoint();

            var startAndStop = Enumerable
                .Range(0, 3)
                .Min(_ =>
                {
                    var clock = Stopwatch.StartNew();
                    new Run(spec, null).ToCheckpoint();
                    return clock.Elapsed.TotalSeconds;
                });

            var run = new Run(spec, null);
            run.Advance(generations, ProbeTime, CancellationToken.None);
            var end = run.ToCheckpoint();
            return new Probe(
                end.Record.ComputeSeconds / (run.Generation * small.HandsPerGeneration),
                startAndStop,
                end.State.Length,
                end.Record.Curve[^1].CalculateSize()
            );
        }

        /// <summary>Real parameters hardly change the cost, and at their defaults no probe diverges.</summary>
        private static Settings Sound(Settings settings) =>
            settings
                .Method.Parameters.Where(parameter => parameter.Kind == ParameterKind.Real)
                .Aggregate(settings, (sound, parameter) => sound.With(parameter, parameter.Default));

        /// <summary>Halves the counts that make up a generation until one is quick: first its units, then its hands.</summary>
        private static Settings Shrunk(Settings settings, CellTable cells)
        {
            foreach (
                var count in settings.Method.Parameters.Where(parameter =>
                    parameter.Kind == ParameterKind.Whole && !parameter.OnlyCutsWork
                )
            )
            {
                while (Units(settings) > MostProbeUnits && Units(Halved(count)) < Units(settings))
                    settings = Halved(count);
            }

            while (
                settings.HandsPerGeneration > MostProbeHands
                && settings
                    .Method.Parameters.Where(parameter =>
                        parameter.Kind == ParameterKind.Whole
                        && Halved(parameter).HandsPerGeneration < settings.HandsPerGeneration
                    )
                    .MaxBy(parameter => settings[parameter])
                    is { } largest
            )
                settings = Halved(largest);
            return settings;

            int Units(Settings of) => of.Method.Create(cells, of, 1).Units;

            Settings Halved(Parameter parameter) =>
                settings.With(parameter, Math.Max(parameter.Min, Math.Floor(settings[parameter] / 2)));
        }
    }
}
