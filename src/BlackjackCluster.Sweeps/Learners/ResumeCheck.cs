using System.Diagnostics;
using BlackjackCluster.Sweeps.Learners.Processes;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>
/// Finds out whether a learner's checkpoints are faithful. It trains a short run of its own, saves it, and trains a
/// little further. Copies that are loaded from that save must then come to the same place.
/// </summary>
/// <param name="spec">The run that is to be resumed, which stands for its config.</param>
/// <param name="newRun">Gives a learner that is ready to start a run.</param>
/// <param name="abandon">Ends the check.</param>
internal sealed class ResumeCheck(RunSpec spec, Func<LearnerClient> newRun, CancellationToken abandon)
{
    private const double SecondsBeforeSaving = 1;
    private const double SecondsAfterSaving = 0.5;
    private const int LeastGenerations = 3;

    /// <summary>Why a checkpoint must not be used, or null if it may be. It trains up to this many hands.</summary>
    public string? Fault(long mostHands)
    {
        try
        {
            return Compare(mostHands);
        }
        catch (LearnerException failure) when (failure.Kind == FailureKind.Learner && !failure.IsOfFullDisk())
        {
            return $"a trial of saving and loading it failed. {OutputTail.LastLines(failure.Message, 1)}";
        }
    }

    private string? Compare(long mostHands)
    {
        var unbroken = newRun();
        unbroken.Start(spec, 0, 0, abandon);
        Train(unbroken, mostHands / 2, SecondsBeforeSaving);
        if (unbroken.HasEnded)
            return "it ended before a checkpoint could be tried.";
        if (unbroken.Save(abandon) is { } problem)
            return $"it cannot be saved. {problem}";
        if (SavedRun.Of(unbroken) is not { } saved)
            return "it saves nothing. In a script, one call of run.resume(state) gives it checkpoints.";
        var atSave = unbroken.Probe(abandon);
        var expected = OutcomeOf(unbroken, Train(unbroken, mostHands, SecondsAfterSaving));
        var end = unbroken.HasEnded ? long.MaxValue : unbroken.Generation;
        var endHands = unbroken.Hands;

        // A variable that training does not change, such as where a loop began, may well differ after a resume.
        var constants = atSave.Where(part =>
            IsVariable(part.Key) && expected.GetValueOrDefault(part.Key) == part.Value
        );
        var first = Resumed(saved, end, endHands);
        var differences = Outcome
            .Differences(expected, first)
            .Except(constants.Select(part => part.Key))
            .Where(name => !IsVariable(name) || (first.ContainsKey(name) && expected.ContainsKey(name)))
            .ToList();
        if (differences.Count == 0)
            return null;

        // What also differs between two copies, such as a time, tells nothing about the checkpoint.
        var second = Resumed(saved, end, endHands);
        var faults = differences.Except(Outcome.Differences(first, second)).ToList();
        var named = faults.Find(IsVariable) ?? faults.FirstOrDefault();
        return named is null
            ? null
            : $"a copy that is loaded from a checkpoint differs from the unbroken run in {named}.";
    }

    private static bool IsVariable(string name) => name.StartsWith("the variable", StringComparison.Ordinal);

    private ReportedNumbers Train(LearnerClient learner, long mostHands, double seconds)
    {
        var numbers = new ReportedNumbers();
        var least = learner.Generation + LeastGenerations;
        var clock = Stopwatch.StartNew();
        do numbers.Add(learner.Train(new PauseAt(mostHands), abandon));
        while (!learner.HasEnded && (learner.Generation < least || IsEarly()));
        return numbers;

        bool IsEarly() => learner.Hands < mostHands && clock.Elapsed.TotalSeconds < seconds;
    }

    private Dictionary<string, string> Resumed(SavedRun saved, long generation, long hands)
    {
        var copy = newRun();
        saved.CopyTo(copy);
        copy.Start(spec, saved.Generation, saved.Hands, abandon);
        var numbers = new ReportedNumbers();
        while (!copy.HasEnded && copy.Generation < generation && copy.Hands <= hands)
            numbers.Add(copy.Train(new PauseAt(hands + 1, generation), abandon));
        return OutcomeOf(copy, numbers);
    }

    private Dictionary<string, string> OutcomeOf(LearnerClient learner, ReportedNumbers numbers)
    {
        var outcome = Outcome.Of(learner, numbers.SoFar(), abandon);
        foreach (var (name, value) in learner.Probe(abandon))
            outcome[name] = value;
        learner.RunFolder.Pack(learner.OutputPath);
        if (File.Exists(learner.OutputPath))
            outcome["the files that it writes"] = Attachment.Of(learner.OutputPath, 0).Digest;

        // A log with times in it differs between any two runs, but its length shows if a resume has emptied it.
        outcome["the length of its logs"] = $"{learner.RunFolder.LinesOfLogs()}";
        return outcome;
    }
}
