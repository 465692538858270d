using System.CommandLine;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Options;

/// <summary>The option <c>--rules</c>.</summary>
internal static class RulesOption
{
    /// <summary>For a command that serves both kinds of shoe.</summary>
    public static Option<GameRules> Any()
    {
        var option = CommonOptions.Parsed(
            "--rules",
            "R",
            "A name such as vegas-h17 or six-deck, or changes such as decks=2,payout=6:5.",
            GameRules.Parse
        );
        option.DefaultValueFactory = _ => GameRules.Default;
        option.CompletionSources.Add([
            .. RulesText.Named.Select(named => named.Name),
            .. ShoeRulesText.Named.Select(named => named.Name),
        ]);
        return option;
    }
}
