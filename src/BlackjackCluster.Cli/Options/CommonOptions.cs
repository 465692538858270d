using System.CommandLine;
using System.CommandLine.Parsing;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Cli.Options;

/// <summary>Options that mean the same in every command that has them.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON value." };

    public static Option<Rules> Rules()
    {
        var option = Parsed(
            "--rules",
            "R",
            "A name such as vegas-h17, or changes such as payout=6:5,das=false.",
            Game.Rules.Parse
        );
        option.DefaultValueFactory = _ => Game.Rules.Default;
        option.CompletionSources.Add([.. RulesText.Named.Select(named => named.Name)]);
        return option;
    }

    public static Option<long> Seed() => Whole("--seed", "The seed of the cards.", 0, long.MaxValue, 1);

    public static Option<long> Threads(string description, int least) =>
        Whole("--threads", description, least, NodeOptions.MostThreads, Environment.ProcessorCount);

    /// <summary>A count, typed as 1000000, 1e6, 1_000_000 or 1M. Without a default it is required.</summary>
    public static Option<long> Whole(string name, string description, long least, long most, long? standard)
    {
        var option = Parsed(name, "N", description, text =>
            TypedNumber.Within(text, least, most)
            ?? throw new BadInputException($"Use a whole number from {least} to {most}.")
        );
        option.Required = standard is null;
        if (standard is { } fallback)
            option.DefaultValueFactory = _ => fallback;
        return option;
    }

    public static Option<T> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var option = Parsed(name, string.Join('|', Names.All<T>()), description, Names.Parse<T>);
        option.CompletionSources.Clear();
        option.CompletionSources.Add([.. Names.All<T>()]);
        return option;
    }

    public static string? FlagOrVariable(string? flag, string variable) =>
        flag is ""
            ? throw new BadInputException(
                $"An empty value was given in place of {variable}. Leave the flag out, or give it a value."
            )
            : flag ?? (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value ? value : null);

    /// <summary>
    /// An option whose reader throws <see cref="BadInputException"/>. The error then names the option and the value as
    /// typed.
    /// </summary>
    public static Option<T> Parsed<T>(string name, string valueName, string description, Func<string, T> read) =>
        new(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => Read(result, name, read),
        };

    private static T? Read<T>(ArgumentResult result, string name, Func<string, T> read)
    {
        try
        {
            return read(result.Tokens[0].Value);
        }
        catch (BadInputException error)
        {
            result.AddError(Output.Plain($"{name} {result.Tokens[0].Value}: {error.Message}"));
            return default;
        }
    }
}
