using System.CommandLine;
using System.CommandLine.Invocation;
using System.Data.Common;
using BlackjackCluster.Cli.Commands;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps.Learners.Processes;

namespace BlackjackCluster.Cli;

/// <summary>The program: its commands, and how errors become exit codes.</summary>
internal static class Bjc
{
    /// <summary>Each is built only if it is needed, since building them all is a sixth of a short command's time.</summary>
    private static readonly Offer[] Commands =
    [
        new("run", () => RunCommand.Create()) { IsShort = true },
        new("init", () => InitCommand.Create()),
        new("check", () => CheckCommand.Create()),
        new("debug", () => DebugCommand.Create()),
        new("report", () => ReportCommand.Create()) { IsShort = true },
        new("oracle", () => OracleCommand.Create()) { IsShort = true },
        new("score", () => ScoreCommand.Create()) { IsShort = true },
        new("simulate", () => SimulateCommand.Create()),
        new("bets", () => BetsCommand.Create()),
        new("coordinator", () => NodeCommands.Coordinator()),
        new("worker", () => NodeCommands.Worker()),
        new("sweep", () => OperatorVerbs.Group("sweep")) { IsShort = true },
        new("cluster", () => OperatorVerbs.Group("cluster")) { IsShort = true },
        new("actor", () => OperatorVerbs.Group("actor")),
        new("log", () => OperatorVerbs.Group("log")),
        new("dashboard", () => DashboardCommand.Create()),
        new("key", () => KeyCommands.Key()),
        new("token", () => KeyCommands.Token()),
        new("completion", () => CompletionCommand.Create()),
    ];

    public static IEnumerable<string> CommandNames => Commands.Select(command => command.Name);

    public static int Run(string[] arguments)
    {
        if (arguments is [LearnerGuard.Verb])
            LearnerGuard.Become();

        Console.SetError(new StandardError(Console.Error));
        var named = Array.Find(Commands, command => arguments.Length > 0 && command.Name == arguments[0]);
        if (named is { IsShort: true })
            StartUpProfile.Begin(UseOf(arguments));
        var code = Run(named is null ? Commands : [named], arguments);
        if (code == ExitCode.Done)
            StartUpProfile.Keep();
        return code;
    }

    /// <summary>Names what a command line does, as far as that decides which code it needs.</summary>
    private static string UseOf(string[] arguments)
    {
        var use = arguments[0];
        if (arguments is ["sweep" or "cluster", var verb, ..] && verb.All(char.IsAsciiLetterLower))
            use += $"-{verb}";
        foreach (var flag in (string[])["--help", "-h", "--dry-run", "--store"])
            use += arguments.Contains(flag) ? flag : "";
        return use;
    }

    private static int Run(Offer[] offers, string[] arguments)
    {
        var root = new RootCommand(
            "Compare model-free optimizers on blackjack, graded exactly, on one machine or many."
        );
        foreach (var offer in offers)
            root.Add(offer.Create());

        // A name that starts with @ is a name, not a file of more arguments.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            foreach (var error in parsed.Errors)
                Output.Error(error.Message);
            var command = parsed.CommandResult.Command;
            if (command.Subcommands.Count > 0)
                Output.Note($"The commands are: {string.Join(", ", command.Subcommands.Select(known => known.Name))}.");
            Output.Note($"Run '{Help.PathOf(command)} --help' for its usage.");
            return ExitCode.BadInput;
        }

        using var signals = new Signals(wrapsUp: parsed.Action is AsynchronousCommandLineAction);
        try
        {
            var plain = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return parsed.InvokeAsync(plain, signals.Interrupt).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException) when (signals.Interrupt.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error)
            when (error is BadInputException or IOException or UnauthorizedAccessException or DbException)
        {
            Output.Error(error.Message);
            return error is BadInputException ? ExitCode.BadInput : ExitCode.Failed;
        }
        catch (Exception error)
        {
            Console.Error.WriteLine(
                $"error: this is a fault in bjc. Stored work is safe. Please report it with these lines.\n{error}"
            );
            return ExitCode.Failed;
        }
    }

    private sealed record Offer(string Name, Func<Command> Create)
    {
        /// <summary>Whether start-up is often most of its time.</summary>
        public bool IsShort { get; init; }
    }
}
