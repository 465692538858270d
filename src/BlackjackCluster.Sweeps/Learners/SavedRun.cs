namespace BlackjackCluster.Sweeps.Learners;

/// <summary>A checkpoint in memory, for the checks that resume a run in another process of the same machine.</summary>
internal sealed record SavedRun(long Generation, long Hands, byte[] Agent, byte[]? Output)
{
    /// <summary>Null if the learner's last save has left no agent.</summary>
    public static SavedRun? Of(LearnerClient learner) =>
        File.Exists(learner.ArchivePath)
            ? new SavedRun(
                learner.Generation,
                learner.Hands,
                File.ReadAllBytes(learner.ArchivePath),
                File.Exists(learner.OutputPath) ? File.ReadAllBytes(learner.OutputPath) : null
            )
            : null;

    public void CopyTo(LearnerClient learner)
    {
        File.WriteAllBytes(learner.ArchivePath, Agent);
        if (Output is not null)
            File.WriteAllBytes(learner.OutputPath, Output);
    }
}
