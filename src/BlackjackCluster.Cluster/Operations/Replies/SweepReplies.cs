using System.Text.Json.Serialization;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Cluster.Operations.Replies;

internal sealed record SweepStatus(
    string Name,
    string State,
    string Placement,
    int RunsTotal,
    int RunsDone,
    int RunsFailed,
    long HandsDone,
    long HandsTotal,
    double HandsPerSecond,
    double? SecondsLeft,
    string? BestConfig,
    string? BestSettings,
    double? BestEvGap,
    double? CheckpointAgeSeconds,
    string? StoreError,
    bool Held = false,
    string? Waiting = null,
    string? Unreadable = null,
    IReadOnlyList<string>? Notices = null,
    string? Failure = null,
    long HandsFailed = 0,
    int RunsStored = 0,
    string Unit = "hands",
    string Objective = "EV gap",
    double? BestObjective = null
) : IReply
{
    [JsonIgnore]
    public bool IsFinished => State == Names.Of(SweepState.Finished);

    [JsonIgnore]
    public bool IsOver => IsFinished || State == Names.Of(SweepState.Cancelled) || (Unreadable ?? Failure) is not null;

    /// <summary>The share of the planned work that is over. A failed run is over, however early it failed.</summary>
    [JsonIgnore]
    public double Share =>
        IsFinished ? 1
        : HandsTotal == 0 ? 0
        : Math.Min(1, (double)(HandsDone + HandsFailed) / HandsTotal);

    public static SweepStatus Of(SweepProgress progress, string storeError)
    {
        var scored = progress.BestConfig.Length > 0;
        var sinceCheckpoint = Math.Max(0, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() - progress.LastCheckpoint);
        return new SweepStatus(
            progress.Name,
            Names.Of(progress.State),
            Names.Of(progress.Placement),
            progress.RunsTotal,
            progress.RunsDone,
            progress.RunsFailed,
            progress.HandsDone,
            progress.HandsTotal,
            progress.HandsPerSecond,
            SecondsLeftOf(progress),
            scored ? progress.BestConfig : null,
            scored ? progress.BestSettings : null,
            scored && progress.Objective.Length == 0 ? progress.BestObjective : null,
            progress.LastCheckpoint == 0 ? null : sinceCheckpoint / 1000.0,
            PlainText.OrNull(storeError) ?? PlainText.OrNull(progress.Unreadable),
            progress.Held,
            PlainText.OrNull(progress.Waiting),
            PlainText.OrNull(progress.Unreadable),
            progress.Notices.Count == 0 ? null : [.. progress.Notices],
            PlainText.OrNull(progress.Failure),
            progress.HandsFailed,
            progress.RunsStored,
            PlainText.OrNull(progress.Unit) ?? "hands",
            PlainText.OrNull(progress.Objective) ?? "EV gap",
            scored ? progress.BestObjective : null
        );
    }

    public string ToText()
    {
        var table = PlainText.Table([
            ["sweep", Name],
            ["state", State + Obstacle()],
            ["runs", $"{RunsDone:N0} of {RunsTotal:N0} done{Failures()}"],
            [Unit, $"{PlainText.Count(HandsDone)} of {PlainText.Count(HandsTotal)} ({Percent()})"],
            ["speed", $"{(HandsPerSecond > 0 ? $"{Speed()} {Unit} a second" : Speed())}, placement {Placement}"],
            ["time left", PlainText.Time(SecondsLeft)],
            [
                "best config",
                BestConfig is null ? "-" : $"{BestConfig} ({BestSettings}), {Objective} {BestObjective:F6}",
            ],
            ["last checkpoint", CheckpointAgeSeconds is null ? "-" : $"{PlainText.Time(CheckpointAgeSeconds)} ago"],
        ]);
        return string.Join('\n', [table, .. Notices ?? []]);
    }

    public string ToLine() =>
        $"{Name}: {State}, {Percent()}, {RunsDone:N0} of {Plural.Of(RunsTotal, "run")}{Failures()}"
        + (HandsPerSecond > 0 ? $", {Speed()} {Unit}/s" : "")
        + (SecondsLeft is not null && !IsFinished ? $", {PlainText.Time(SecondsLeft)} left" : "")
        + Obstacle();

    /// <summary>Hands a second, or a dash while nothing is played or the first checkpoint has yet to come.</summary>
    public string Speed() => HandsPerSecond > 0 ? PlainText.Count(HandsPerSecond) : "-";

    public string Percent() => $"{Math.Floor(Share * 100)}%";

    private static double? SecondsLeftOf(SweepProgress progress)
    {
        if (progress.State == SweepState.Finished)
            return 0;
        return progress.HasSecondsLeft ? progress.SecondsLeft : null;
    }

    private string Obstacle() =>
        this switch
        {
            { Unreadable: not null } => $", but it cannot be read: {Unreadable}",
            { Failure: not null } => $". {Failure}",
            { StoreError: not null } => $", waiting for the store: {StoreError}",
            { Held: true } => " until its own 'bjc run' or a coordinator starts",
            { Waiting: not null } => $", waiting for {Waiting}",
            _ => "",
        };

    private string Failures() => RunsFailed > 0 ? $", {RunsFailed:N0} failed" : "";
}

internal sealed record Submission(string Name, IReadOnlyList<string> Changes, SweepStatus Status) : IReply
{
    public string ToText() => string.Join('\n', Changes.Select(change => $"{Name}: {change}").Append(Status.ToLine()));
}

internal sealed record LackingFiles(IReadOnlyList<string> Digests) : IReply
{
    public string ToText() => string.Join('\n', Digests);
}

internal sealed record SweepList(IReadOnlyList<SweepStatus> Sweeps) : IReply
{
    public string ToText() =>
        Sweeps.Count == 0
            ? "There are no sweeps."
            : PlainText.Table([
                [
                    "name",
                    "state",
                    "runs",
                    "failed",
                    "done",
                    $"{string.Join(" or ", Sweeps.Select(sweep => sweep.Unit).Distinct())}/s",
                    "time left",
                ],
                .. Sweeps.Select(sweep =>
                    (string[])
                        [
                            sweep.Name,
                            sweep.State,
                            $"{sweep.RunsDone}/{sweep.RunsTotal}",
                            $"{sweep.RunsFailed}",
                            sweep.Percent(),
                            sweep.Speed(),
                            PlainText.Time(sweep.SecondsLeft),
                        ]
                ),
            ]);
}
