using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;

namespace BlackjackCluster.Tests.Learning;

/// <summary>What any optimizer must do for its results to be the same on any threads and machines, and after any crash.</summary>
internal static class OptimizerContract
{
    private const int Progress = 5;

    public static void Check(Trial trial)
    {
        var states = Enumerable
            .Range(0, Progress + 1)
            .Select(generations => trial.After(generations).State.Save())
            .ToArray();
        var policy = trial.After(Progress).CurrentPolicy().Sha256();
        Assert.False(states[0].SequenceEqual(states[^1]), "Training must change State.");
        Assert.False(
            states[^1].SequenceEqual((trial with { Seed = trial.Seed + 1 }).After(Progress).State.Save()),
            "Another seed must give another run."
        );

        Matches(trial.After(Progress), "A second run must give the same bytes.");
        for (var generation = 0; generation <= Progress; generation++)
            Matches(
                Resumed(trial, states[generation], generation),
                $"A run resumed from State at generation {generation} must give the same bytes."
            );
        Matches(
            Spread(trial),
            "Units evaluated out of order, by instances that have only UnitInputs, must give the same bytes."
        );
        foreach (var cut in trial.Settings.Method.Parameters.Where(parameter => parameter.OnlyCutsWork))
        {
            foreach (var count in (double[])[1, 2, 7, cut.Max])
                Matches(
                    (trial with { Settings = trial.Settings.With(cut, count) }).After(Progress),
                    $"{cut.Name}: {count} must give the same bytes."
                );
        }

        var before = Odometer.RoundsOnThisThread;
        trial.After(Progress).CurrentPolicy();
        var (dealt, declared) = (Odometer.RoundsOnThisThread - before, Progress * trial.Settings.HandsPerGeneration);
        Assert.True(
            dealt == declared,
            $"Every dealt hand must be counted: {dealt} were dealt, and {declared} declared."
        );

        void Matches(IOptimizer optimizer, string rule) =>
            Assert.True(
                optimizer.State.Save().SequenceEqual(states[^1])
                    && optimizer.CurrentPolicy().Sha256().SequenceEqual(policy),
                rule
            );
    }

    /// <summary>It is also asked for its policy at each generation, which must change nothing.</summary>
    private static IOptimizer Resumed(Trial trial, byte[] state, int from)
    {
        var optimizer = trial.Untrained();
        optimizer.State.Load(state);
        for (var generation = from; generation < Progress; generation++)
        {
            optimizer.CurrentPolicy();
            optimizer.Advance(generation, new Tally(optimizer.TallyLength));
        }

        return optimizer;
    }

    /// <summary>Units go last first to a worker that stays for the run, or to one made for the generation. Some are played twice.</summary>
    private static IOptimizer Spread(Trial trial)
    {
        IOptimizer owner = trial.Untrained(),
            lasting = trial.Untrained();
        for (var generation = 0; generation < Progress; generation++)
        {
            owner.Plan(generation);
            IOptimizer[] workers = [lasting, trial.Untrained()];
            var (inputs, untrained, total) = (
                owner.UnitInputs.Save(),
                workers[1].State.Save(),
                new Tally(owner.TallyLength)
            );
            foreach (var worker in workers)
                worker.UnitInputs.Load(inputs);
            for (var unit = owner.Units - 1; unit >= 0; unit--)
            {
                var (worker, tally) = (workers[(unit + generation) % 2], new Tally(owner.TallyLength));
                if (unit % 8 == 0)
                    worker.Evaluate(generation, unit, new Tally(owner.TallyLength));
                worker.Evaluate(generation, unit, tally);
                for (var entry = tally.NextUsed(0); entry >= 0; entry = tally.NextUsed(entry + 1))
                    total.Add(entry, tally[entry].Count, tally[entry].Sum);
            }

            Assert.True(
                workers.All(worker =>
                    worker.UnitInputs.Save().SequenceEqual(inputs) && worker.State.Save().SequenceEqual(untrained)
                ),
                "Evaluate must leave State and UnitInputs as it found them."
            );
            owner.Fold(generation, total);
        }

        return owner;
    }
}
