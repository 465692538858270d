using System.Diagnostics.Metrics;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Server.Api;
using Label = System.Collections.Generic.KeyValuePair<string, object?>;

namespace BlackjackCluster.Server.Metrics;

/// <summary>
/// Every metric. In Prometheus form the dots become underscores, and a counter's name ends in <c>_total</c>.
/// </summary>
internal sealed class ClusterMetrics(Meter meter)
{
    private static readonly string[] MemberStatuses =
    [
        "joining",
        "weakly-up",
        "up",
        "leaving",
        "exiting",
        "down",
        "unreachable",
    ];

    private int mostSeries = 1;

    /// <summary>Returns the most series that one metric has.</summary>
    public static int Publish(Meter meter, ClusterSnapshot snapshot)
    {
        var metrics = new ClusterMetrics(meter);
        metrics.Gauge("leader", "1 if this coordinator leads.", [new(snapshot.Leads ? 1 : 0)]);
        metrics.Gauge("leader.answers", "1 if some coordinator leads and answers.", [new(snapshot.HasLeader ? 1 : 0)]);
        metrics.Gauge(
            "members",
            "Nodes by their status.",
            MemberStatuses.Select(status => new Measurement<double>(
                snapshot.Cluster.Members.Count(member => member.Status == status),
                new Label("status", status)
            ))
        );

        // Only a leader knows the rest, and a zero would be a false figure.
        if (snapshot.HasLeader)
        {
            metrics.AddStore(snapshot.Cluster);
            metrics.AddNodes(snapshot.Cluster.Members);
            metrics.AddSweeps(snapshot.Sweeps);
        }

        return metrics.mostSeries;
    }

    private void AddStore(ClusterView cluster)
    {
        Gauge("store.failing", "1 while the store cannot be written.", [new(cluster.StoreError is null ? 0 : 1)]);
        Counter("store.checkpoints", "Checkpoints stored by the present leader.", [new(cluster.CheckpointsStored)]);
        Counter("store.written_bytes", "Bytes of those checkpoints.", [new(cluster.BytesStored)]);
        Counter(
            "leases.reissued",
            "Leases that the present leader has handed out again.",
            [new(cluster.LeasesReissued)]
        );
    }

    private void AddNodes(IReadOnlyList<MemberLine> nodes)
    {
        Gauge("node.simulators", "Simulators that the node offers.", Each(node => node.Simulators));
        Gauge("node.simulators.busy", "Simulators that hold work.", Each(node => node.Busy));
        Counter("node.units", "Units done under the present leader.", Each(node => node.UnitsDone));
        Counter("node.hands", "Hands played under the present leader.", Each(node => node.HandsDone));

        IEnumerable<Measurement<double>> Each(Func<MemberLine, double> value) =>
            nodes.Select(node => new Measurement<double>(value(node), new Label("node", node.Address)));
    }

    private void AddSweeps(IReadOnlyList<SweepStatus> sweeps)
    {
        Gauge(
            "sweep.state",
            "1 for the sweep's state, and 0 for the others.",
            from sweep in sweeps
            from state in Enum.GetValues<SweepState>().Select(state => Names.Of(state))
            select new Measurement<double>(
                sweep.State == state ? 1 : 0,
                new Label("sweep", sweep.Name),
                new Label("state", state)
            )
        );
        Gauge("sweep.runs", "Runs in the sweep.", Each(sweep => sweep.RunsTotal));
        Gauge("sweep.runs.done", "Runs that are finished, pruned or failed.", Each(sweep => sweep.RunsDone));
        Gauge("sweep.runs.failed", "Runs that have failed.", Each(sweep => sweep.RunsFailed));
        Gauge("sweep.hands", "Hands that the sweep needs in all.", Each(sweep => sweep.HandsTotal));
        Gauge("sweep.hands.done", "Hands whose work is stored.", Each(sweep => sweep.HandsDone));
        Gauge("sweep.hands.per_second", "Speed over the last ten seconds.", Each(sweep => sweep.HandsPerSecond));
        Gauge("sweep.time_left_seconds", "Time to the end at each method's pace.", Each(sweep => sweep.SecondsLeft));
        Gauge(
            "sweep.best_ev_gap",
            "The best config's gap to the oracle, in bets per round.",
            Each(sweep => sweep.BestEvGap)
        );
        Gauge(
            "sweep.checkpoint_age_seconds",
            "Time since the sweep's last checkpoint.",
            Each(sweep => sweep.CheckpointAgeSeconds)
        );

        IEnumerable<Measurement<double>> Each(Func<SweepStatus, double?> value) =>
            sweeps
                .Where(sweep => value(sweep) is not null)
                .Select(sweep => new Measurement<double>(value(sweep)!.Value, new Label("sweep", sweep.Name)));
    }

    private void Gauge(string name, string help, IEnumerable<Measurement<double>> series) =>
        meter.CreateObservableGauge($"bjc.{name}", Fixed(series), null, help);

    private void Counter(string name, string help, IEnumerable<Measurement<double>> series) =>
        meter.CreateObservableCounter($"bjc.{name}", Fixed(series), null, help);

    private Func<IEnumerable<Measurement<double>>> Fixed(IEnumerable<Measurement<double>> series)
    {
        var all = series.ToList();
        mostSeries = Math.Max(mostSeries, all.Count);
        return () => all;
    }
}
