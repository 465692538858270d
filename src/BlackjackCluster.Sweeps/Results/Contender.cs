namespace BlackjackCluster.Sweeps.Results;

/// <summary>What a sweep compares: an entry's label, or else its method, under one rule set.</summary>
/// <param name="Name">No other contender of the same results has it.</param>
/// <param name="Winner">Its best config, with the runs on fresh seeds once there are any.</param>
/// <param name="Choice">What tells the winner from the contender's other configs, such as <c>lr=0.01</c>.</param>
/// <param name="Trials">The number of its configs.</param>
/// <param name="TuningHands">The hands or steps that all of them have played on the search's seeds.</param>
internal sealed record Contender(string Name, ConfigResult Winner, string Choice, int Trials, long TuningHands)
{
    public bool IsConfirmed => Winner.Runs[0].IsConfirming;

    /// <summary>The contenders of a sweep, best first.</summary>
    /// <param name="searched">The configs of the search, best first.</param>
    /// <param name="confirmed">The winners on fresh seeds, best first, if they have any results.</param>
    /// <param name="labels">Those of the search's configs.</param>
    public static List<Contender> Among(
        IReadOnlyList<ConfigResult> searched,
        IReadOnlyList<ConfigResult> confirmed,
        ConfigLabels labels
    )
    {
        var configs = searched.ToLookup(config => config.Config.Contender);
        return
        [
            .. from winner in confirmed.Concat(searched).DistinctBy(config => config.Config.Contender)
            let own = configs[winner.Config.Contender]
            let trial = own.First(config => config.Config.Id == winner.Config.Id).Config
            let hands = own.SelectMany(config => config.Runs).Sum(run => run.Hands)
            select new Contender(labels.OfContender(trial), winner, labels.ChoiceOf(trial), own.Count(), hands),
        ];
    }
}
