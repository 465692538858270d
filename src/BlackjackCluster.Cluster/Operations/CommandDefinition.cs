using System.Diagnostics;
using System.Runtime.CompilerServices;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Cluster.Operations;

internal enum ArgumentKind
{
    /// <summary>It must be given, and on a command line it needs no flag.</summary>
    Required,
    Optional,

    /// <summary>True or false, and false when left out.</summary>
    Switch,
}

internal sealed record ArgumentDefinition(string Name, ArgumentKind Kind, string Help);

/// <summary>An operator's command as every front end offers it: the command line, the HTTP API and pbm.</summary>
/// <param name="Group">Such as <c>sweep</c>.</param>
/// <param name="Verb">Such as <c>status</c>.</param>
/// <param name="Help">One sentence.</param>
/// <param name="Arguments">All that it takes.</param>
/// <param name="Reply">The type of its answer when it is not refused.</param>
/// <param name="Create">Makes the message. Throws <see cref="BadInputException"/>.</param>
internal sealed record CommandDefinition(
    string Group,
    string Verb,
    string Help,
    IReadOnlyList<ArgumentDefinition> Arguments,
    Type Reply,
    Func<CommandArguments, OperatorCommand> Create
)
{
    public static readonly TimeSpan FollowTime = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// A command that follows outlasts a failover or a restart, but not a coordinator that is gone for good.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private static readonly Func<CommandArguments, IReply, CommandArguments?> Never = (_, _) => null;

    /// <summary>Whether it changes anything.</summary>
    public bool Changes { get; init; }

    /// <summary>
    /// Whether it fills the folder named by <c>out</c>. Over HTTP, its answer is that folder as a zip file.
    /// </summary>
    public bool FillsFolder { get; init; }

    /// <summary>
    /// How long a client waits for one reply. A command that follows needs a limit, since its open connection outlives
    /// a frozen coordinator.
    /// </summary>
    public TimeSpan AnswerTime { get; init; } = Timeout.InfiniteTimeSpan;

    /// <summary>What follows the verb in an example.</summary>
    public string Example { get; init; } = "";

    /// <summary>For a command that keeps reporting: the arguments to ask with next, or null when it is over.</summary>
    public Func<CommandArguments, IReply, CommandArguments?> Follow { get; init; } = Never;

    /// <summary>Whether one reply is always all, so that its text is all that a terminal needs.</summary>
    public bool AnswersOnce => Follow == Never;

    /// <summary>The text of one reply, where it is not the reply's own.</summary>
    public Func<IReply, string> Text { get; init; } = reply => reply.ToText();

    /// <summary>For a command that keeps reporting: what it shows once each, between its texts.</summary>
    public Func<IReply, IEnumerable<string>> Notices { get; init; } = _ => [];

    /// <summary>
    /// Asks through a front end's own transport, and keeps asking for as long as the command follows.
    /// </summary>
    public async IAsyncEnumerable<IReply> RunAsync(
        CommandArguments first,
        Func<CommandArguments, Task<IReply>> ask,
        [EnumeratorCancellation] CancellationToken stop
    )
    {
        Stopwatch? sinceAnswer = null;
        for (var arguments = first; arguments is not null; )
        {
            var reply = await ask(arguments);

            if (reply is not Refusal { Kind: RefusalKind.Unavailable } || !(sinceAnswer?.Elapsed < Patience))
            {
                yield return reply;
                sinceAnswer = Stopwatch.StartNew();
                arguments = reply is Refusal ? null : Follow(arguments, reply);
            }

            if (arguments is not null)
                await Task.Delay(FollowTime, stop);
        }
    }

    /// <summary>Runs the command once on a coordinator in this process.</summary>
    public Task<IReply> AskAsync(OperatedNode node, CommandArguments arguments, CancellationToken cancellation)
    {
        try
        {
            var known = Arguments.Select(argument => argument.Name).ToList();
            if (arguments.Values.Keys.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
                throw new BadInputException(
                    $"{Group} {Verb} takes no '{unknown}'. "
                        + $"{(known.Count == 0 ? "It has no arguments." : Spelling.Suggest(unknown, known))}"
                );
            return node.AskAsync(Create(arguments), cancellation);
        }
        catch (BadInputException error)
        {
            return Task.FromResult<IReply>(new Refusal(RefusalKind.BadInput, error.Message));
        }
    }
}
