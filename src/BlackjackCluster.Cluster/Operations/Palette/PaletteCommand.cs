using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cluster.Operations.Palette;

/// <summary>pbm has no positional arguments, so each has a switch.</summary>
internal sealed record PaletteArgument(string Name, string Help, bool IsMandatory)
{
    public string Switch => $"--{Name}";
}

/// <summary>One message to the pbm client, which waits for more until one is final. An error is always final.</summary>
internal sealed record PaletteReply(string Text, bool IsFinal, bool IsError = false);

internal sealed class PaletteCommand(CommandDefinition definition)
{
    public string Name => definition.Verb;

    public string Help => definition.Help;

    public IReadOnlyList<PaletteArgument> Arguments { get; } =
    [
        .. definition.Arguments.Select(argument => new PaletteArgument(
            argument.Name,
            argument.Kind == ArgumentKind.Switch ? $"{argument.Help} Give true or false." : argument.Help,
            argument.Kind == ArgumentKind.Required
        )),
    ];

    /// <summary>
    /// Sends each new text, and exactly one final reply. Once stopped it sends nothing, since the client has moved on.
    /// </summary>
    public async Task RunAsync(
        OperatedNode node,
        IEnumerable<(string Switch, string? Value)> typed,
        Action<PaletteReply> send,
        CancellationToken stop
    )
    {
        try
        {
            var arguments = Read(typed);
            var shown = "";
            HashSet<string> noticed = [];
            await foreach (
                var reply in definition.RunAsync(arguments, next => definition.AskAsync(node, next, stop), stop)
            )
            {
                if (reply is Refusal refusal)
                    throw new RefusalException(refusal.Kind, refusal.Error);
                foreach (var notice in definition.Notices(reply).Where(noticed.Add))
                    Send(notice, isFinal: false, isError: false);
                var text = definition.Text(reply);
                var isFinal = definition.Follow(arguments, reply) is null;
                if (isFinal || (text != shown && text.Length > 0))
                    Send(text, isFinal, isError: false);
                shown = text;
            }
        }
        catch (Exception error)
        {
            // Whatever the cause, a client without a final reply would wait for ever.
            Send(error.Message, isFinal: true, isError: true);
        }

        void Send(string text, bool isFinal, bool isError)
        {
            if (!stop.IsCancellationRequested)
                send(new PaletteReply(PlainText.Printable(text), isFinal, isError));
        }
    }

    private static CommandArguments Read(IEnumerable<(string Switch, string? Value)> typed)
    {
        var arguments = CommandArguments.None;
        foreach (var (key, value) in typed)
        {
            var name = key.TrimStart('-');
            if (arguments.Optional(name) is not null)
                throw new BadInputException($"{key} is given twice. Give it once.");
            if (string.IsNullOrEmpty(value))
                throw new BadInputException($"{key} has no value. Give it one, or leave it out.");
            arguments = arguments.With(name, value);
        }

        return arguments;
    }
}
