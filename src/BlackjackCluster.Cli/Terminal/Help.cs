using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace BlackjackCluster.Cli.Terminal;

internal static class Help
{
    /// <summary>Makes the command's <c>--help</c> end with these command lines.</summary>
    public static Command WithExamples(this Command command, params IReadOnlyList<string> examples)
    {
        command.Options.Add(new HelpOption { Action = new HelpWithExamples(examples), Recursive = false });
        return command;
    }

    public static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{PathOf(parent)} {command.Name}" : "bjc";

    private sealed class HelpWithExamples(IReadOnlyList<string> examples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var code = new HelpAction().Invoke(parseResult);
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"Examples:{string.Concat(examples.Select(example => $"{Environment.NewLine}  {example}"))}"
            );
            return code;
        }
    }
}
