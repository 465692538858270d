using BlackjackCluster.Cli.Client;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.EndToEnd.Support;

/// <summary>A real coordinator, by default without simulators, and a quick way to ask it things.</summary>
internal sealed class Coordinator(Lab lab, string store = "store.db", int threads = 0) : IDisposable
{
    private ApiClient? client;

    public string Address { get; } = Lab.FreeAddress();

    public string Api { get; } = Lab.FreeAddress();

    public ChildProcess Process { get; private set; } = null!;

    public Coordinator Start(params IEnumerable<string> more)
    {
        Process = lab.Start([
            "coordinator",
            "--listen",
            Address,
            "--api-listen",
            Api,
            "--store",
            store,
            "--threads",
            $"{threads}",
            "--hocon",
            "timing.conf",
            .. more,
        ]);
        return this;
    }

    public Task<IReply> AskAsync(string group, string verb, params (string Name, string Value)[] arguments) =>
        (client ??= new ApiClient(HostAndPort.Parse(Api), lab.Key)).AskAsync(
            OperatorCommands.All.Single(command => command.Group == group && command.Verb == verb),
            new CommandArguments(arguments.ToDictionary()),
            TestContext.Current.CancellationToken
        );

    public async Task SubmitAsync(string sweep, string placement = "auto") =>
        await UntilAsync<Submission>(
            "the sweep to be taken",
            () => AskAsync("sweep", "submit", ("text", sweep), ("placement", placement)),
            _ => true
        );

    public Task<ClusterView> ClusterAsync(string what, Func<ClusterView, bool> condition) =>
        UntilAsync(what, () => AskAsync("cluster", "show"), condition);

    public Task<SweepStatus> StatusAsync(string what, Func<SweepStatus, bool> condition, string name = Trial.Name) =>
        UntilAsync(what, () => AskAsync("sweep", "status", ("name", name)), condition);

    /// <summary>Waits until this many workers are up and offering simulators.</summary>
    public Task<ClusterView> WorkersAsync(int count) =>
        ClusterAsync($"{count} workers", view =>
            view.Members.Count(member => member is { Status: "up", Simulators: > 0 }) == count
        );

    /// <summary>Waits until this node has returned more units than it had before.</summary>
    public async Task WorksAsync(string address)
    {
        var before = UnitsOf(await ClusterAsync("a leader", view => view.Leader is not null));
        await ClusterAsync($"{address} to do work", view => UnitsOf(view) > 0 && UnitsOf(view) != before);

        long UnitsOf(ClusterView view) =>
            view.Members.FirstOrDefault(member => member.Address == address)?.UnitsDone ?? 0;
    }

    /// <summary>Waits until more hands are stored than now.</summary>
    public async Task ProgressAsync()
    {
        var before = await StatusAsync("a status", status => status.RunsTotal > 0);
        Assert.False(before.IsFinished, "The sweep has finished, so no progress can follow.");
        await StatusAsync("progress", status => status.HandsDone > before.HandsDone);
    }

    /// <summary>Lets the sweep end, and checks that each run is stored once, with the bytes that one process gives.</summary>
    public async Task FinishAsync(string sweep)
    {
        lab.ReleaseBrake();
        await StatusAsync("the sweep to finish", status => status.IsFinished);
        await lab.RunAsync("sweep", "export", Trial.Name, "--api", Api, "--out", "exported");
        await Trial.AssertSameAsOneProcessAsync(sweep, lab.PathOf("exported"));
        Trial.AssertStoredOnce(store.Contains("://", StringComparison.Ordinal) ? store : lab.PathOf(store));
    }

    public void Dispose() => client?.Dispose();

    private static async Task<T> UntilAsync<T>(string what, Func<Task<IReply>> ask, Func<T, bool> condition)
        where T : class, IReply
    {
        IReply? reply = null;
        await Wait.UntilAsync(what, async () =>
        {
            reply = await ask();
            Assert.False(reply is Refusal { Kind: not RefusalKind.Unavailable }, reply.ToText());
            return reply is T answer && condition(answer);
        });
        return (T)reply!;
    }
}
