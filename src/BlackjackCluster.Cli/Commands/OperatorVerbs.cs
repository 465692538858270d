using System.CommandLine;
using BlackjackCluster.Cli.Client;
using BlackjackCluster.Cli.Nodes;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Operations;
using BlackjackCluster.Cluster.Operations.Commands;
using BlackjackCluster.Cluster.Operations.Replies;
using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Game;
using Microsoft.Extensions.Logging;

namespace BlackjackCluster.Cli.Commands;

/// <summary>The operator commands on the command line, made from their definitions.</summary>
internal static class OperatorVerbs
{
    /// <summary>These are what users ask after a <c>bjc run</c>, so they fall back on its default store.</summary>
    private static readonly string[] AfterRunVerbs = ["logs", "checkpoint", "prune"];

    /// <summary>These make sense on a store that no coordinator is running on.</summary>
    private static readonly string[] StoreVerbs = ["list", "status", "runs", "regret", "delete", .. AfterRunVerbs];

    public static Command Group(string name)
    {
        var group = new Command(name, OperatorCommands.Groups[name]);
        foreach (var definition in OperatorCommands.All.Where(definition => definition.Group == name))
            group.Add(CommandFor(definition));
        return group;
    }

    private static Command CommandFor(CommandDefinition definition)
    {
        if (definition == OperatorCommands.Submit)
            return SweepTransfer.Submit();
        return definition == OperatorCommands.Export ? SweepTransfer.Export() : Create(definition);
    }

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
        command.SetAction(RunAsync);
        return command.WithExamples($"bjc {definition.Group} {definition.Verb} {definition.Example}".TrimEnd());

        async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupt)
        {
            var arguments = ArgumentsOf(parsed);
            var message = definition.Create(arguments);
            var asJson = parsed.GetValue(json);
            if (arguments.Switch("follow") && asJson)
                throw new BadInputException(
                    "--follow and --json cannot go together, since JSON is one value. "
                        + "Ask again with --after, set to the reply's 'last'."
                );
            if (takesStore && UsesStore(parsed))
            {
                using var opened = store.Open(parsed, definition.Changes ? StoreAccess.Write : StoreAccess.Read);
                var reply = definition.Changes
                    ? await AskAloneAsync(opened, message, interrupt)
                    : new StoredSweeps(opened).Answer(message);
                Replies.Print(reply.Expect<IReply>(), asJson);
                return ExitCode.Done;
            }

            using var client = connection.Open(parsed);
            if (definition.AnswersOnce && !definition.FillsFolder && !asJson)
            {
                Replies.Print((await client.AskForTextAsync(definition, arguments, interrupt)).Expect<IReply>(), false);
                return ExitCode.Done;
            }

            return await Replies.ShowAsync(definition, arguments, AskAsync, asJson, interrupt);

            Task<IReply> AskAsync(CommandArguments next) =>
                definition == OperatorCommands.Checkpoint
                    ? SweepTransfer.FetchAgentAsync(client, next, interrupt)
                    : client.AskAsync(definition, next, interrupt);
        }

        CommandArguments ArgumentsOf(ParseResult parsed)
        {
            var arguments = CommandArguments.None;
            foreach (var (name, read) in readers)
                arguments = read(parsed) is { } value ? arguments.With(name, value) : arguments;
            return arguments;
        }

        bool UsesStore(ParseResult parsed)
        {
            var hasStoreFlag = parsed.GetResult(store) is not null;
            if (hasStoreFlag && connection.HasFlag(parsed))
                throw new BadInputException(
                    "--api and --store cannot go together. "
                        + "Give --api where a coordinator runs, and --store where none does."
                );
            var hasDefault = AfterRunVerbs.Contains(definition.Verb) && StoreOption.DefaultExists;
            var isKnown = hasDefault || store.Named(parsed) is not null;
            return hasStoreFlag || (isKnown && !connection.IsNamedOrLocal(parsed));
        }
    }

    /// <summary>
    /// Starts a coordinator for one command. Nobody can join it, since its key is never written down.
    /// </summary>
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
            case ArgumentKind.Required when definition.Name != "out":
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
                var option = new Option<string>($"--{definition.Name}")
                {
                    Description = definition.Help,
                    Required = definition.Kind == ArgumentKind.Required,
                };
                command.Add(option);
                return parsed => parsed.GetValue(option);
        }
    }
}
