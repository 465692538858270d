using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Samplers;

namespace BlackjackCluster.Sweeps.Searching;

/// <summary>
/// Moves a sweep's searches on as their results come in. Each search is complete, or waits for one config's result, or
/// waits for the proposal that it has requested. A stored proposal only saves making it again.
/// </summary>
/// <param name="stored">The proposals in the store.</param>
/// <param name="admit">Gives a proposed config its runs, and returns its number.</param>
/// <param name="resultOf">A config's result, once all its runs have one.</param>
/// <param name="completed">Told when a search has made its last proposal.</param>
internal sealed class SearchBook(
    IEnumerable<Proposal> stored,
    Func<Config, int> admit,
    Func<int, TrialResult?> resultOf,
    Action<Search> completed
)
{
    private readonly Dictionary<(string Search, int Number), ProposalRecord> records = stored.ToDictionary(
        proposal => (proposal.Search, proposal.Number),
        proposal => proposal.Record
    );
    private readonly OrderedDictionary<string, SearchProgress> searches = [];
    private readonly Dictionary<int, List<SearchProgress>> waitingForConfig = [];
    private readonly Queue<ProposalRequest> requests = [];

    public IEnumerable<SearchProgress> Searches => searches.Values;

    /// <summary>The proposals that are still to be made.</summary>
    public int Remaining { get; private set; }

    /// <summary>Whether a search cannot propose before an earlier result is in.</summary>
    public bool WaitsForResults => waitingForConfig.Count > 0;

    public void Start(Search search)
    {
        var progress = new SearchProgress(search);
        searches.Add(progress.Key, progress);
        Remaining += search.Samples;
        Advance(progress);
    }

    /// <summary>Takes a proposal to be made. Its search waits until it is handed to <see cref="Accept"/>.</summary>
    public ProposalRequest? TakeRequest() => requests.TryDequeue(out var request) ? request : null;

    public void Accept(Proposal proposal)
    {
        records[(proposal.Search, proposal.Number)] = proposal.Record;
        Advance(searches[proposal.Search]);
    }

    /// <summary>Makes every proposal that can be made now, on this thread.</summary>
    public void ProposeHere()
    {
        while (TakeRequest() is { } request)
            Accept(request.Make());
    }

    public void OnResult(int config)
    {
        if (waitingForConfig.Remove(config, out var waiting))
            waiting.ForEach(Advance);
    }

    private void Advance(SearchProgress progress)
    {
        while (progress.Remaining > 0)
        {
            if (progress.Gather(resultOf) is { } missing)
            {
                waitingForConfig.TryAdd(missing, []);
                waitingForConfig[missing].Add(progress);
                return;
            }

            if (NextPoint(progress) is not { } point)
            {
                requests.Enqueue(progress.Request());
                return;
            }

            progress.Add(point, admit(progress.Search.ConfigAt(point)));
            Remaining--;
        }

        completed(progress.Search);
    }

    private double[]? NextPoint(SearchProgress progress)
    {
        if (progress.NextIsBlind)
            return [.. progress.Request().Make().Record.Point];
        var isStored = records.Remove((progress.Key, progress.Points.Count), out var record);
        return isStored && progress.Fits(record!) ? [.. record!.Point] : null;
    }
}
