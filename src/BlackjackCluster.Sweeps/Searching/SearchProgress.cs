using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Sweeps.Samplers;

namespace BlackjackCluster.Sweeps.Searching;

/// <summary>One search's proposals so far, and the results of as many of them as the next one reads.</summary>
internal sealed class SearchProgress(Search search)
{
    private readonly TrialHistory history = new();
    private readonly List<int> configs = [];
    private RandomStream evidence = RandomStream.For(0, Purpose.Search);

    public Search Search => search;

    public string Key { get; } = search.Key;

    /// <summary>Each proposal's shares of the axes.</summary>
    public IReadOnlyList<double[]> Points => history.Points;

    /// <summary>
    /// Each proposal's config, by its number in the ledger. A repeated proposal has an earlier one's.
    /// </summary>
    public IReadOnlyList<int> Configs => configs;

    public int Remaining => search.Samples - configs.Count;

    /// <summary>Whether the next proposal reads no result. Such a one is too cheap to send away or to store.</summary>
    public bool NextIsBlind => search.Sampler.ResultsNeeded(configs.Count) == 0;

    /// <summary>Reads the results that the next proposal needs. Returns the config of the first missing one.</summary>
    public int? Gather(Func<int, TrialResult?> resultOf)
    {
        while (history.ResultCount < search.Sampler.ResultsNeeded(configs.Count))
        {
            var config = configs[history.ResultCount];
            if (resultOf(config) is not { } result)
                return config;
            history.Add(result);
            evidence = evidence.Fork(BitConverter.DoubleToInt64Bits(result.Loss));
            if (result.OverBudget)
                evidence = evidence.Fork(1);
        }

        return null;
    }

    public ProposalRequest Request() => new(search, history.Recall(), evidence.Bits(0));

    /// <summary>Whether a stored proposal is whole, and was made from the results that have been gathered.</summary>
    public bool Fits(ProposalRecord record) =>
        record.Evidence == evidence.Bits(0)
        && record.Point.Count == search.Axes.Count
        && record.Point.All(share => share is >= 0 and <= 1);

    public void Add(double[] point, int config)
    {
        history.Add(point);
        configs.Add(config);
    }
}
