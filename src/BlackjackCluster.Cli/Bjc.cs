using System.CommandLine;
using System.CommandLine.Invocation;
using System.Data.Common;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli;

internal static class ExitCode
{
    public const int Done = 0,
        Failed = 1,
        BadInput = 2,
        Interrupted = 130;
}

/// <summary>The program: its commands, and how errors become exit codes.</summary>
internal static class Bjc
{
    private static IEnumerable<Command> Commands() =>
        [
            RunCommand.Create(),
            InitCommand.Create(),
            ReportCommand.Create(),
            OracleCommand.Create(),
            ScoreCommand.Create(),
            SimulateCommand.Create(),
            BetsCommand.Create(),
            NodeCommands.Coordinator(),
            NodeCommands.Worker(),
            .. OperatorVerbs.Groups(),
            DashboardCommand.Create(),
            KeyCommands.Key(),
            KeyCommands.Token(),
            CompletionCommand.Create(),
        ];

    public static async Task<int> RunAsync(string[] arguments)
    {
        var root = new RootCommand(
            "Compare model-free optimizers on blackjack, graded exactly, on one machine or many."
        );
        foreach (var offered in Commands())
            root.Add(offered);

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
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
                signals.Interrupt
            );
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
}
