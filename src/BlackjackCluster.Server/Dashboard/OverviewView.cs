using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Server.Api;

namespace BlackjackCluster.Server.Dashboard;

/// <summary>The parts of the dashboard that the leader knows without its store.</summary>
internal sealed class OverviewView(ClusterSnapshot snapshot, string? wanted)
{
    public bool HasLeader => snapshot.HasLeader;

    public ClusterView Cluster => snapshot.Cluster;

    public List<SweepStatus> Sweeps { get; } = [.. snapshot.Sweeps.OrderBy(sweep => sweep.IsOver)];

    /// <summary>The name that the page's address has, if any.</summary>
    public string? Wanted => wanted;

    public SweepStatus? Chosen =>
        wanted is null ? Sweeps.Find(IsRunning) ?? Sweeps.FirstOrDefault() : Sweeps.Find(sweep => sweep.Name == wanted);

    /// <summary>Why work waits, if it does.</summary>
    public string? Notice
    {
        get
        {
            if (!HasLeader)
            {
                return "No leader answers, so sweeps wait. A failover takes a few seconds. "
                    + "If this lasts, the store may be down: see 'bjc log tail'.";
            }

            if (Cluster.StoreError is { } cause)
                return $"The store fails, so work waits until it can be written again: {cause}";
            if (Sweeps.Exists(IsRunning) && Cluster.Members.All(node => node.Simulators == 0))
                return "No node offers a simulator. Start 'bjc worker'.";
            return null;
        }
    }

    public string Totals
    {
        get
        {
            var busy = Cluster.Members.Sum(node => node.Busy);
            var simulators = Plural.Of(Cluster.Members.Sum(node => node.Simulators), "simulator");
            return $"{busy:N0} of {simulators} busy · {Speed(Cluster.Members.Sum(node => node.HandsPerSecond))}";
        }
    }

    public static bool IsRunning(SweepStatus sweep) => sweep.State == Names.Of(SweepState.Running);

    public static IEnumerable<(string Name, string Value, string Unit)> Readings(SweepStatus sweep) =>
        [
            (sweep.Unit, PlainText.Count(sweep.HandsDone), $"of {PlainText.Count(sweep.HandsTotal)}"),
            ("speed", sweep.HandsPerSecond > 0 ? sweep.Speed() : Numbers.None, $"{sweep.Unit} a second"),
            ("time left", sweep.IsFinished ? Numbers.None : Time(sweep.SecondsLeft), SweepStateView.Progress(sweep)),
            (
                $"best {sweep.Objective}",
                sweep.BestObjective is { } best ? Numbers.Significant(best, 4) : Numbers.None,
                sweep.BestEvGap is null ? "" : "bets per round"
            ),
            (
                "checkpoint",
                Time(sweep.CheckpointAgeSeconds),
                sweep.CheckpointAgeSeconds is null ? "none lately" : "ago"
            ),
        ];

    public static string Pace(SweepStatus sweep) =>
        sweep switch
        {
            { IsFinished: false, SecondsLeft: not null } =>
                $"{Speed(sweep.HandsPerSecond, sweep.Unit)} · {Time(sweep.SecondsLeft)} left",
            { HandsPerSecond: > 0 } => Speed(sweep.HandsPerSecond, sweep.Unit),
            _ => $"{sweep.RunsDone:N0} of {Plural.Of(sweep.RunsTotal, "run")}",
        };

    public static string Speed(double perSecond, string unit = "hands") => $"{PlainText.Count(perSecond)} {unit}/s";

    private static string Time(double? seconds) => seconds is null ? Numbers.None : PlainText.Time(seconds);
}
