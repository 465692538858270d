using System.Threading.Channels;
using Akka.Actor;
using Akka.Hosting;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Palette;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Reports.Folders;
using BlackjackCluster.Tests.Sweeps;
using Microsoft.Extensions.Logging.Abstractions;

namespace BlackjackCluster.Tests.Cluster.Operations.Palette;

/// <summary>All of pbm's commands short of the calls into Petabridge.Cmd, on a real coordinator with one simulator.</summary>
public sealed class PaletteActorTests(PaletteActorTests.RunningNode running)
    : IClassFixture<PaletteActorTests.RunningNode>
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(1);

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public void Every_command_is_offered_under_a_name_that_pbm_does_not_use()
    {
        Assert.Equal(
            ["sweep", "bjc-cluster", "bjc-actor", "bjc-log"],
            OperatorPalette.All.Select(palette => palette.Name)
        );
        Assert.Equal(OperatorCommands.All.Count, OperatorPalette.All.Sum(palette => palette.Commands.Count));
        Assert.Equal(
            [("--name", true), ("--status", false), ("--limit", false)],
            Find("sweep runs").Arguments.Select(argument => (argument.Switch, argument.IsMandatory))
        );
    }

    [Fact]
    public void No_override_takes_pbm_off_loopback() =>
        Assert.Equal(
            "127.0.0.1",
            NodeHocon
                .For(running.Node.Options with { Hocon = "petabridge.cmd { host = \"0.0.0.0\" }" })
                .GetString("petabridge.cmd.host")
        );

    [Fact]
    public async Task No_command_can_be_submitted()
    {
        const string Sweep = "{name: own, optimizers: [{method: mine, command: [touch, made], hands: 1}]}";
        var reply = Assert.Single(await RunAsync("sweep submit", ("--text", Sweep)));
        Assert.True(reply.IsError);
        Assert.Contains("cannot submit commands", reply.Text);
        Assert.DoesNotContain("own", await AnswerAsync("sweep list"));
    }

    [Fact]
    public async Task A_sweep_is_submitted_watched_read_exported_and_deleted()
    {
        await SubmitAsync("small", "2e4");
        var watched = await RunAsync("sweep watch", ("--name", "small"));
        Assert.Contains("finished", watched[^1].Text);

        Assert.Contains("small", await AnswerAsync("sweep list"));
        Assert.Contains("finished", await AnswerAsync("sweep runs", ("--name", "small"), ("--status", "finished")));
        var (three, five) = (
            await AnswerAsync("sweep regret", ("--name", "small"), ("--limit", "3")),
            await AnswerAsync("sweep regret", ("--limit", "5"), ("--name", "small"))
        );
        Assert.Equal(three.Split('\n').Length + 2, five.Split('\n').Length);
        await AnswerAsync("sweep export", ("--name", "small"), ("--out", running.Folder["results"]));
        Assert.Equal("finished", Assert.Single(running.Folder.Rows("results/runs.csv"))["status"]);
        Assert.Equal("Deleted small.", await AnswerAsync("sweep delete", ("--name", "small")));
        Assert.Contains("(leader)", await AnswerAsync("bjc-cluster show"));
        Assert.Contains("/operator", await AnswerAsync("bjc-actor hierarchy"));
    }

    [Theory]
    [InlineData("sweep status", "'name' is missing")]
    [InlineData("sweep status", "nothing?[2J", "--name", "nothing\u001b[2J")]
    [InlineData("sweep watch", "nothing", "--name", "nothing")]
    [InlineData("sweep status", "--name is given twice", "--name", "a", "--name", "b")]
    [InlineData("sweep status", "--name has no value", "--name", null)]
    [InlineData("sweep status", "takes no 'nme'", "--nme", "a")]
    [InlineData("sweep runs", "limit 0: use a whole number", "--name", "a", "--limit", "0")]
    [InlineData("bjc-log tail", "follow maybe: use true or false", "--follow", "maybe")]
    [InlineData("bjc-cluster leave", "'head' is not an address", "--address", "head")]
    public async Task Bad_input_gets_one_final_error(string command, string expected, params string?[] words)
    {
        var reply = Assert.Single(await RunAsync(command, [.. words.Chunk(2).Select(pair => (pair[0]!, pair[1]))]));
        Assert.True(reply.IsError);
        Assert.Contains(expected, reply.Text);
    }

    [Fact]
    public async Task Watching_streams_each_change_until_the_sweep_is_cancelled()
    {
        await SubmitPausedAsync("long");
        var connection = running.Connect();
        var replies = Send(connection, "sweep watch", ("--name", "long"));
        Assert.False((await NextAsync(replies)).IsFinal);

        await AnswerAsync("sweep cancel", ("--name", "long"));

        var last = await NextAsync(replies);
        Assert.Equal((true, false), (last.IsFinal, last.IsError));
        Assert.Contains("cancelled", last.Text);
    }

    [Fact]
    public async Task A_stream_ends_in_silence_with_the_next_command_or_with_its_connection()
    {
        await SubmitPausedAsync("left");
        IActorRef[] connections = [running.Connect(), running.Connect(), running.Connect()];
        var streams = connections.Select(connection => Send(connection, "sweep watch", ("--name", "left"))).ToList();
        await Task.WhenAll(streams.Select(NextAsync));

        Assert.True((await NextAsync(Send(connections[0], "sweep list"))).IsFinal);
        await connections[1].GracefulStop(Limit);
        await AnswerAsync("sweep cancel", ("--name", "left"));

        // The third was left alone, and shows when the others would have heard.
        Assert.True((await NextAsync(streams[2])).IsFinal);
        Assert.Equal([0, 0], streams[..2].Select(stream => stream.Count));
    }

    [Fact]
    public async Task Following_the_log_sends_each_line_once_and_returns_when_stopped()
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Stop);
        var log = running.Node.Options.RecentLog.CreateLogger("test");
        var replies = Channel.CreateUnbounded<PaletteReply>();
        var following = Find("bjc-log tail")
            .RunAsync(running.Node, [("--follow", "true")], reply => replies.Writer.TryWrite(reply), stop.Token);

        foreach (var line in (string[])["first", "second"])
        {
            log.Waiting(line);
            var reply = await NextAsync(replies);
            Assert.False(reply.IsFinal);
            Assert.Contains(line, Assert.Single(reply.Text.Split('\n')));
        }

        await stop.CancelAsync();
        await following.WaitAsync(Limit, Stop);
        Assert.Equal(0, replies.Reader.Count);
    }

    private static PaletteCommand Find(string name) =>
        OperatorPalette
            .All.SelectMany(palette => palette.Commands.Where(command => $"{palette.Name} {command.Name}" == name))
            .Single();

    private static Task<PaletteReply> NextAsync(ChannelReader<PaletteReply> replies) =>
        replies.ReadAsync(Stop).AsTask().WaitAsync(Limit, Stop);

    private static ChannelReader<PaletteReply> Send(
        IActorRef connection,
        string command,
        params (string, string?)[] typed
    )
    {
        var replies = Channel.CreateUnbounded<PaletteReply>();
        connection.Tell(new PaletteRequest(Find(command), typed, reply => replies.Writer.TryWrite(reply)));
        return replies;
    }

    private async Task<List<PaletteReply>> RunAsync(string command, params (string, string?)[] typed)
    {
        List<PaletteReply> replies = [];
        await Find(command).RunAsync(running.Node, typed, replies.Add, Stop).WaitAsync(Limit, Stop);
        Assert.Equal(replies.Count - 1, replies.FindIndex(reply => reply.IsFinal));
        return replies;
    }

    private async Task<string> AnswerAsync(string command, params (string, string?)[] typed)
    {
        var reply = Assert.Single(await RunAsync(command, typed));
        Assert.False(reply.IsError, reply.Text);
        return reply.Text;
    }

    private Task<string> SubmitAsync(string name, string hands) =>
        AnswerAsync(
            "sweep submit",
            ("--text", $"{{name: {name}, seeds: [1], optimizers: [{{method: reinforce, hands: {hands}}}]}}")
        );

    private async Task SubmitPausedAsync(string name)
    {
        await SubmitAsync(name, "1e10");
        Assert.Contains("paused", await AnswerAsync("sweep pause", ("--name", name)));
    }

    public sealed class RunningNode : IAsyncLifetime
    {
        private readonly CancellationTokenSource stop = new();
        private readonly Store store;
        private readonly Task life;
        private ActorSystem? system;

        public RunningNode()
        {
            store = Store.Open(Folder["store.db"], StoreAccess.Create);
            Node = new OperatedNode(
                new NodeOptions(KeyFile.Unsaved(), NullLoggerFactory.Instance)
                {
                    Store = store,
                    Threads = 1,
                    Export = (results, folder, all) => ResultsFolder.Write(results, folder, all),
                },
                (akka, _) =>
                    akka.WithActors(
                        (made, _) =>
                        {
                            system = made;
                        }
                    )
            );
            life = Task.Run(() => Node.RunAsync(stop.Token));
        }

        internal ScratchFolder Folder { get; } = new();

        internal OperatedNode Node { get; }

        public async ValueTask InitializeAsync()
        {
            using var patience = new CancellationTokenSource(Limit);
            while (!Node.IsReady)
                await Task.Delay(20, patience.Token);
        }

        public async ValueTask DisposeAsync()
        {
            await stop.CancelAsync();
            await life;
            stop.Dispose();
            store.Dispose();
            Folder.Dispose();
        }

        internal IActorRef Connect() => system!.ActorOf(Props.Create(() => new PaletteActor(Node)));
    }
}
