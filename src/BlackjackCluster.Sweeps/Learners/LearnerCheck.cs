using System.Diagnostics;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.Learners;

/// <param name="Difference">The first generation that differs with the likely cause, or null if all agree.</param>
/// <param name="ReplayCause">Why it resumes by replay, or null if its checkpoints are faithful.</param>
/// <param name="HandsPerSecond">Its speed in training.</param>
internal sealed record CheckResult(string? Difference, string? ReplayCause, double HandsPerSecond);

/// <summary>Finds out whether a learner gives the same results every time, and how it resumes.</summary>
/// <param name="spec">The run to try.</param>
/// <param name="bundle">Its shipped files.</param>
/// <param name="stops">How often it is compared: after each generation, or for a script at each curve point.</param>
/// <param name="interrupt">Ends the check.</param>
internal sealed class LearnerCheck(RunSpec spec, FileBundle bundle, int stops, CancellationToken interrupt)
{
    private readonly Stopwatch training = new();
    private long handsTrained;

    /// <exception cref="LearnerException">The learner fails.</exception>
    public CheckResult Run()
    {
        using var slot = new LearnerSlot(gpu: null);
        var expected = Outcomes(NewRun(), asksOnTheWay: true);

        // A new process imports the script again, and may draw other numbers as it does.
        slot.Dispose();
        if (Compare(expected, Outcomes(NewRun(), asksOnTheWay: true)) is { } again)
            return Differs(
                $"{again} when it is run again. It draws on something that bjc does not seed, such as the clock, "
                    + "a generator of its own, or chance that is drawn as the script is imported."
            );
        if (Compare(expected[^1..], Outcomes(NewRun(), asksOnTheWay: false)) is { } undisturbed)
            return Differs($"{undisturbed} when its policy is not asked for on the way. Asking changes the agent.");
        return new CheckResult(null, new ResumeCheck(spec, NewRun, interrupt).Fault(spec.Command.Budget), Speed());

        LearnerClient NewRun() => slot.BeginRun(Placeholders.Filled(spec), () => bundle, interrupt);
        CheckResult Differs(string difference) => new(difference, null, Speed());
        double Speed() => handsTrained / training.Elapsed.TotalSeconds;
    }

    private static string? Compare(List<Stop> expected, List<Stop> actual) =>
        expected
            .Zip(actual)
            .SelectMany(pair =>
                Outcome
                    .Differences(pair.First.Shown, pair.Second.Shown)
                    .Select(what => $"generation {pair.First.Generation} differs in {what}")
            )
            .FirstOrDefault();

    private List<Stop> Outcomes(LearnerClient learner, bool asksOnTheWay)
    {
        learner.Start(spec, 0, 0, interrupt);
        List<Stop> outcomes = [];
        if (asksOnTheWay && !learner.IsScript)
            outcomes.Add(new Stop(0, Outcome.Of(learner, [], interrupt)));
        for (var stop = 1; stop <= stops && !learner.HasEnded; stop++)
        {
            var numbers = new ReportedNumbers();
            var hands = learner.IsScript ? learner.Problem.Points.After(learner.Hands) : learner.Hands + 1;
            training.Start();
            while (learner.Hands < hands && !learner.HasEnded)
                numbers.Add(learner.Train(new PauseAt(hands), interrupt));
            training.Stop();
            if (asksOnTheWay || stop == stops || learner.HasEnded)
                outcomes.Add(new Stop(learner.Generation, Outcome.Of(learner, numbers.SoFar(), interrupt)));
        }

        handsTrained += learner.Hands;
        return outcomes;
    }

    private sealed record Stop(long Generation, Dictionary<string, string> Shown);
}
