using BlackjackCluster.Sweeps.Problems;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.Sweeps.Planning;

/// <summary>
/// Finds out whether any run of a command reads a param that the sweep varies. If none does, as when it is misspelt,
/// the configs train alike and their ranking means nothing.
/// </summary>
/// <remarks>
/// A param can be read late, or only beside certain values of the others. So the answer is known only when every run is
/// over, or has a twin that has finished without reading it. Twins differ in this param alone, and so train alike.
/// </remarks>
/// <param name="method">The method in whose configs it varies.</param>
/// <param name="command">The <see cref="LearnerCommand.Key"/> of the code that should read it.</param>
/// <param name="name">The param's name.</param>
internal sealed class UnreadAxis(string method, string command, string name)
{
    private readonly HashSet<(Problem Problem, long Hands, long Seed, string OtherParams)> finishedTwins = [];

    /// <summary>The runs before this one will never read the param, so they are not looked at again.</summary>
    private int next;

    private bool isRead;

    public string Message =>
        $"No run of {method} reads the param '{name}', so its values all train alike. "
        + "Check its spelling against the learner's code, or remove it.";

    public static IEnumerable<UnreadAxis> CandidatesOf(Sweep sweep) =>
        from config in sweep.Configs
        where config.Command is not null
        from setting in config.Settings.Values
        group setting.Value by (Method: config.Method.Name, config.Command!.Key, setting.Parameter.Name) into values
        where values.Distinct().Skip(1).Any()
        select new UnreadAxis(values.Key.Method, values.Key.Key, values.Key.Name);

    public bool IsKnownUnread(SweepLedger ledger)
    {
        while (!isRead && next < ledger.Sweep.RunCount && WillNeverRead(ledger, next))
            next++;
        return next == ledger.Sweep.RunCount && finishedTwins.Count > 0 && !MayProposeReader(ledger);
    }

    private bool WillNeverRead(SweepLedger ledger, int run)
    {
        var config = ledger.Sweep.ConfigOf(run);
        if (config.Command?.Key != command || config.Settings.Values.All(setting => setting.Parameter.Name != name))
            return true;

        // A learner that cannot tell what it reads lists nothing as unread.
        isRead = ledger.Runs.Current(run) is { Failed: false } row && !row.UnreadParams.Contains(name);
        if (isRead)
            return false;

        var others = config
            .Settings.Values.Where(setting => setting.Parameter.Name != name)
            .Select(setting => $"{setting.Parameter.Name}={setting.Value.Json}");
        var twins = (config.Problem, config.Hands, ledger.Sweep.SeedOf(run), string.Join('\n', others));
        var status = ledger.Runs.StatusOf(run);
        if (status == RunStatus.Finished)
            finishedTwins.Add(twins);
        return status != RunStatus.Unfinished || finishedTwins.Contains(twins);
    }

    /// <summary>A search of this param alone proposes only twins.</summary>
    private bool MayProposeReader(SweepLedger ledger) =>
        ledger.Searches.Searches.Any(progress =>
            progress.Remaining > 0
            && progress.Search.Start.Command?.Key == command
            && progress.Search.Axes.Any(axis => axis.Name != name)
        );
}
