using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Learners;

/// <summary>How long a learner trains before its next checkpoint.</summary>
internal static class CheckpointInterval
{
    /// <summary>Seconds of training for each second of saving, which keeps saving at 1% as an agent grows.</summary>
    private const double TrainingPerSaving = 100;

    /// <summary>
    /// Likewise for taking a run over, so that sweeps which share a simulator do not only take turns.
    /// </summary>
    private const double TrainingPerResuming = 10;

    /// <summary>It takes two slow checkpoints in a row to space them out, since one may be the machine's fault.</summary>
    public static double Seconds(TimeSpan usual, LearnerState last, double resumingSeconds)
    {
        var forSaving = TrainingPerSaving * Math.Min(last.SavingSeconds, last.EarlierSavingSeconds);
        return Math.Max(usual.TotalSeconds, Math.Max(forSaving, TrainingPerResuming * resumingSeconds));
    }
}
