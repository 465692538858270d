using BlackjackCluster.Cluster;
using BlackjackCluster.Reports;
using BlackjackCluster.Sweeps;

namespace BlackjackCluster.Cli;

/// <summary>The parts of the dashboard that the leader knows without its store. Each replaces the page's element of the same id.</summary>
internal static class OverviewView
{
    private static readonly string Running = Names.Of(SweepState.Running);

    public static Html Of(Glance glance, string? wanted)
    {
        var notices = Html.Of($"<div id=\"notices\">{Notice(glance)}</div>");

        // The page keeps its last sweeps through a failover, and shows them as out of date.
        if (!glance.HasLeader)
            return Html.Join(
                notices,
                Html.Of($"<span id=\"totals\" data-leaderless>no leader</span>"),
                Nodes(glance.Cluster)
            );

        var sweeps = glance.Sweeps.OrderBy(sweep => sweep.IsOver).ToList();
        var chosen = sweeps.Find(sweep => sweep.Name == wanted)
            ?? sweeps.Find(sweep => sweep.State == Running)
            ?? sweeps.FirstOrDefault();
        return Html.Join(
            notices,
            Totals(glance.Cluster.Members),
            Sweeps(sweeps, chosen),
            Nodes(glance.Cluster),
            chosen is null ? NoSweeps() : Chosen(chosen)
        );
    }

    private static Html Notice(Glance glance)
    {
        var text =
            !glance.HasLeader
                ? "No leader answers, so sweeps wait. A failover takes a few seconds. If this lasts, the store may be down: see 'bjc log tail'."
            : glance.Cluster.StoreError is { } cause
                ? $"The store fails, so work waits until it can be written again: {cause}"
            : glance.Sweeps.Any(sweep => sweep.State == Running)
            && glance.Cluster.Members.All(node => node.Simulators == 0)
                ? "No node offers a simulator. Start 'bjc worker'."
            : null;
        return text is null ? Html.Empty : Html.Of($"<p class=\"notice\">{text}</p>");
    }

    private static Html Totals(IReadOnlyList<MemberLine> nodes) =>
        Html.Of(
            $"<span id=\"totals\">{nodes.Sum(node => node.Busy):N0} of {Plural.Of(nodes.Sum(node => node.Simulators), "simulator")} busy · {Speed(nodes.Sum(node => node.HandsPerSecond))}</span>"
        );

    private static Html Sweeps(List<SweepStatus> sweeps, SweepStatus? chosen) =>
        Html.Of(
            $"""
        <section id="sweeps"><h2>Sweeps <small>{sweeps.Count:N0}</small></h2><ul>{Html.Join(sweeps.Select(sweep => Html.Of($"""
            <li data-key="{sweep.Name}"><a href="#sweep={Uri.EscapeDataString(sweep.Name)}" aria-current="{(sweep == chosen ? "true" : "false")}">
            <span class="line"><b>{sweep.Name}</b>{Badge(sweep.State)}</span>{Progress(sweep)}
            <small class="line"><span>{sweep.Percent()}{Failed(sweep)}</span><span>{Pace(sweep)}</span></small></a></li>
            """)))}</ul></section>
        """
        );

    private static Html Nodes(ClusterView cluster)
    {
        var fastest = cluster.Members.Select(node => node.HandsPerSecond).Append(1).Max();
        return Html.Of(
            $"""
            <section id="nodes"><h2>Nodes <small>{cluster.Members.Count:N0}</small></h2><ul>{Html.Join(cluster.Members.Select(node => Html.Of($"""
                <li data-key="{node.Address}"><span class="line"><b>{node.Address}</b>{Badge(node.Status)}</span>{Load(node)}</li>
                """)))}</ul></section>
            """
        );

        Html Load(MemberLine node)
        {
            var role = node.Address == cluster.Leader ? "leader" : string.Join(", ", node.Roles);
            return node.Simulators == 0
                ? Html.Of($"<small>{role}</small>")
                : Html.Of(
                    $"""
                    <progress value="{node.HandsPerSecond
                        / fastest:0.###}" aria-label="Speed against the fastest node"></progress>
                    <small class="line"><span>{role} · {node.Busy}/{node.Simulators} busy</span><span>{Speed(
                        node.HandsPerSecond
                    )}</span></small>
                    """
                );
        }
    }

    private static Html NoSweeps() =>
        Html.Of(
            $"<section id=\"chosen\" data-sweep=\"\"><h2>There are no sweeps yet</h2><p>Hand one over with <code>bjc sweep submit paper</code>, and it will show here.</p></section>"
        );

    private static Html Chosen(SweepStatus sweep)
    {
        var (verb, label) = sweep.State == Running ? ("pause", "Pause") : ("resume", "Resume");
        var button = sweep.IsFinished
            ? Html.Empty
            : Html.Of($"<button data-verb=\"{verb}\" data-sweep=\"{sweep.Name}\">{label}</button>");
        var figures = Html.Join(
            Figure("runs", $"{sweep.RunsDone:N0}", Html.Of($"of {sweep.RunsTotal:N0}{Failed(sweep)}")),
            Figure("hands", PlainText.Count(sweep.HandsDone), $"of {PlainText.Count(sweep.HandsTotal)}"),
            Figure(
                "speed",
                sweep.State == Running ? PlainText.Count(sweep.HandsPerSecond) : Numbers.None,
                "hands a second"
            ),
            Figure("time left", sweep.IsFinished ? Numbers.None : Time(sweep.SecondsLeft), $"{sweep.Percent()} done"),
            Figure("best EV gap", Numbers.Fixed(sweep.BestEvGap, 5), "bets per round"),
            Figure(
                "checkpoint",
                Time(sweep.CheckpointAgeSeconds),
                sweep.CheckpointAgeSeconds is null ? "none lately" : "ago"
            )
        );
        return Html.Of(
            $"""
            <section id="chosen" data-sweep="{sweep.Name}"><div class="line title"><h2>{sweep.Name}</h2>{Badge(
                sweep.State
            )}{button}</div>{Progress(sweep)}<dl>{figures}</dl></section>
            """
        );

        static Html Figure(string name, string value, Html unit) =>
            Html.Of($"<div><dt>{name}</dt><dd><b>{value}</b> <small>{unit}</small></dd></div>");
    }

    private static Html Badge(string state) => Html.Of($"<span class=\"badge {state}\">{state}</span>");

    private static Html Progress(SweepStatus sweep) =>
        Html.Of(
            $"<progress class=\"{sweep.State}\" value=\"{sweep.Share:0.####}\" aria-label=\"Progress\"></progress>"
        );

    private static Html Failed(SweepStatus sweep) =>
        sweep.RunsFailed == 0 ? Html.Empty : Html.Of($" · <span class=\"failed\">{sweep.RunsFailed:N0} failed</span>");

    private static string Pace(SweepStatus sweep) =>
        sweep is { IsFinished: false, SecondsLeft: not null }
            ? $"{Speed(sweep.HandsPerSecond)} · {Time(sweep.SecondsLeft)} left"
            : $"{sweep.RunsDone:N0} of {Plural.Of(sweep.RunsTotal, "run")}";

    private static string Speed(double handsPerSecond) => $"{PlainText.Count(handsPerSecond)} hands/s";

    private static string Time(double? seconds) => seconds is null ? Numbers.None : PlainText.Time(seconds);
}
