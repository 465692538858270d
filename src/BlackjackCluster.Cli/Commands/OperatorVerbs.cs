using System.CommandLine;
using BlackjackCluster.Cluster;
using BlackjackCluster.Game;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cli;

/// <summary>The operator commands on the command line, made from their definitions.</summary>
internal static class OperatorVerbs
{
    /// <summary>These make sense on a store that no coordinator is running on.</summary>
    private static readonly string[] StoreVerbs = ["list", "status", "runs", "regret", "delete"];

    public static IEnumerable<Command> Groups() =>
        OperatorCommands
            .All.GroupBy(definition => definition.Group)
            .Select(definitions =>
            {
                var group = new Command(definitions.Key, OperatorCommands.Groups[definitions.Key]);
                foreach (var definition in definitions)
                    group.Add(
                        definition == OperatorCommands.Submit ? SweepTransfer.Submit()
                        : definition == OperatorCommands.Export ? SweepTransfer.Export()
                        : Create(definition)
                    );
                return group;
            });

    private static Command Create(CommandDefinition definition)
    {
        var command = new Command(definition.Verb, definition.Help);
        var readers = definition.Arguments.ToDictionary(argument => argument.Name, argument => Add(command, argument));
        var json = CommonOptions.Json();
        command.Add(json);
        var connection = new Connection(command);
        var store = new StoreOption(
            "Work on this store (or BJC_STORE) directly, where no coordinator is running on it."
        );
        var takesStore = definition.Group == "sweep" && StoreVerbs.Contains(definition.Verb);
        if (takesStore)
            command.Add(store);

        command.SetAction(
            async (parsed, interrupt) =>
            {
                var arguments = readers.Aggregate(CommandArguments.None, (known, reader) =>
                    reader.Value(parsed) is { } value ? known.With(reader.Key, value) : known
                );
                var message = definition.Create(arguments);
                var hasStoreFlag = parsed.GetResult(store) is not null;
                if (hasStoreFlag && connection.HasFlag(parsed))
                    throw new BadInputException(
                        "--api and --store cannot go together. Give --api where a coordinator runs, and --store where none does."
                    );
                if (arguments.Switch("follow") && parsed.GetValue(json))
                    throw new BadInputException(
                        "--follow and --json cannot go together, since JSON is one value. Ask again with --after, set to the reply's 'last'."
                    );
                if (
                    hasStoreFlag
                    || (takesStore && store.Named(parsed) is not null && !connection.IsNamedOrLocal(parsed))
                )
                {
                    using var opened = store.Open(parsed, StoreAccess.Write);
                    Replies.Print(
                        (await AskAloneAsync(opened, message, interrupt)).Expect<IReply>(),
                        parsed.GetValue(json)
                    );
                    return ExitCode.Done;
                }

                using var client = connection.Open(parsed);
                return await Replies.ShowAsync(
                    definition,
                    arguments,
                    next => client.AskAsync(definition, next, interrupt),
                    parsed.GetValue(json),
                    interrupt
                );
            }
        );
        return command.WithExamples($"bjc {definition.Group} {definition.Verb} {definition.Example}".TrimEnd());
    }

    /// <summary>Starts a coordinator for one command. Nobody can join it, since its key is never written down.</summary>
    private static async Task<IReply> AskAloneAsync(Store store, OperatorCommand message, CancellationToken interrupt)
    {
        var logging = NodeLogging.Create(LogFormat.Text, LogLevel.Warning, new RecentLog());
        await using var host = new NodeHost(
            new NodeOptions(KeyFile.Unsaved(), logging) { Store = store, ResumesStoredSweeps = false },
            null
        );
        await host.AskPatientlyAsync(new ListCommand(), interrupt);
        return await host.Node.AskAsync(message, interrupt);
    }

    private static Func<ParseResult, string?> Add(Command command, ArgumentDefinition definition)
    {
        switch (definition.Kind)
        {
            case ArgumentKind.Required:
                var argument = new Argument<string>(definition.Name.ToUpperInvariant())
                {
                    Description = definition.Help,
                };
                command.Add(argument);
                return parsed => parsed.GetValue(argument);
            case ArgumentKind.Switch:
                var flag = new Option<bool>($"--{definition.Name}") { Description = definition.Help };
                command.Add(flag);
                return parsed => parsed.GetValue(flag) ? "true" : null;
            default:
                var option = new Option<string>($"--{definition.Name}") { Description = definition.Help };
                command.Add(option);
                return parsed => parsed.GetValue(option);
        }
    }
}
