using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Sweeps.Results;

/// <summary>What a store holds under one sweep's name, earlier versions of the file included.</summary>
internal interface IStoredRuns
{
    /// <summary>All rows, each with the score of this measure, whichever one it was stored with.</summary>
    IReadOnlyList<RunRow> Rows(Measure measure);

    /// <summary>Any that are missing are made again from the rows, which only takes longer.</summary>
    IReadOnlyList<Proposal> Proposals() => [];

    /// <summary>
    /// The record of the furthest row that is not past <paramref name="target"/>. A failure counts only at its own
    /// target.
    /// </summary>
    RunRecord? Record(string config, long seed, long target);

    /// <summary>The furthest checkpoint that is not past <paramref name="target"/> and has not failed.</summary>
    Checkpoint? Checkpoint(string config, long seed, long target);

    /// <summary>
    /// A seekable stream of a record's <c>Attachment</c> or <c>OutputFiles</c>, or null if the store lacks it.
    /// </summary>
    Stream? OpenAttachment(string config, long seed, Attachment attachment) => null;

    /// <summary>The shipped files that have this digest, or null if the store lacks them.</summary>
    FileBundle? Bundle(string digest) => null;
}
