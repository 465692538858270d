namespace BlackjackCluster.Sweeps.Problems;

/// <summary>How good a policy is.</summary>
/// <param name="Values">One for each of <see cref="Problem.StoredMetrics"/>. A run diverges if one is not finite.</param>
/// <param name="PolicySha256">Hashes the policy. Only the last grade before a checkpoint is asked for it.</param>
internal sealed record Grade(double[] Values, Func<byte[]> PolicySha256)
{
    /// <summary>What reports need to know of the policy of a user's learner. Its checkpoint keeps these bytes.</summary>
    public byte[] Answers { get; init; } = [];

    /// <summary>
    /// Sums up the policy for reports that could not grade it again cheaply. Only the last grade before a checkpoint is
    /// asked for it, and the run's record keeps it.
    /// </summary>
    public Func<byte[]>? Profile { get; init; }
}
