using BlackjackCluster.Sweeps.Samplers;

namespace BlackjackCluster.Sweeps.Searching;

/// <param name="Search">The <see cref="Searching.Search.Key"/> of its search.</param>
/// <param name="Number">From 0.</param>
/// <param name="Record">What is stored.</param>
internal sealed record Proposal(string Search, int Number, ProposalRecord Record);

/// <summary>All that one proposal is made from. It shares nothing that changes, so any thread can make it.</summary>
internal sealed record ProposalRequest(Search Search, PastTrials Past, ulong Evidence)
{
    public Proposal Make()
    {
        var point = Search.Sampler.Propose(Search.Axes, Past);
        return new Proposal(Search.Key, Past.Count, new ProposalRecord { Point = { point }, Evidence = Evidence });
    }
}
