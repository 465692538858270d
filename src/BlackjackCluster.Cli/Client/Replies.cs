using System.Text.Json;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Client;

/// <summary>How replies reach the terminal, and refusals become exit codes.</summary>
internal static class Replies
{
    public static T Expect<T>(this IReply reply)
        where T : IReply =>
        reply switch
        {
            Refusal { Kind: RefusalKind.BadInput or RefusalKind.NotFound } refusal => throw new BadInputException(
                refusal.Error
            ),
            Refusal refusal => throw new IOException(refusal.Error),
            _ => (T)reply,
        };

    /// <summary>
    /// For a question that has had an answer before. If the sweep is unknown this time, it has been deleted.
    /// </summary>
    public static T ExpectAgain<T>(this IReply reply)
        where T : IReply =>
        reply is Refusal { Kind: RefusalKind.NotFound }
            ? throw new IOException("The sweep was deleted.")
            : reply.Expect<T>();

    public static void Print(IReply reply, bool json) =>
        Console.WriteLine(
            json ? JsonSerializer.Serialize(reply, reply.GetType(), ReplyJson.Default) : Output.Plain(reply.ToText())
        );

    /// <summary>
    /// Shows each new text of a command. With JSON those go to standard error, and the last reply is the one value.
    /// </summary>
    public static async Task<int> ShowAsync(
        CommandDefinition command,
        CommandArguments arguments,
        Func<CommandArguments, Task<IReply>> ask,
        bool json,
        CancellationToken interrupt
    )
    {
        IReply? last = null;
        var shown = "";
        HashSet<string> noticed = [];
        var isWaiting = false;
        await foreach (var reply in command.RunAsync(arguments, AskAloudAsync, interrupt))
        {
            last = last is null ? reply.Expect<IReply>() : reply.ExpectAgain<IReply>();
            foreach (var notice in command.Notices(reply).Where(noticed.Add))
                Output.Note(notice);
            var text = command.Text(reply);
            if (text != shown && text.Length > 0 && (!json || command.Follow(arguments, reply) is not null))
                (json ? Console.Error : Console.Out).WriteLine(Output.Plain(text));
            shown = text;
        }

        if (json)
            Print(last!, json);
        return command == OperatorCommands.Watch ? ExitCodeOf((SweepStatus)last!) : ExitCode.Done;

        // A command that follows asks again through an outage.
        async Task<IReply> AskAloudAsync(CommandArguments next)
        {
            var reply = await ask(next);
            var isOutage = last is not null && reply is Refusal { Kind: RefusalKind.Unavailable };
            if (isOutage && !isWaiting)
                Output.Note($"Waiting for a leader. {reply.ToText()}");
            isWaiting = isOutage;
            return reply;
        }
    }

    /// <summary>Some failed runs are a result like any other. Nothing but failures is a failure.</summary>
    public static int ExitCodeOf(SweepStatus over) =>
        over.IsFinished && over.RunsFailed < over.RunsTotal ? ExitCode.Done : ExitCode.Failed;
}
