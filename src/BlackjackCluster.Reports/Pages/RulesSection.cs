using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Results;
using static BlackjackCluster.Reports.Drawing.Numbers;

namespace BlackjackCluster.Reports.Pages;

/// <summary>The games that a sweep plays, and its file, as part of a page.</summary>
internal static class RulesSection
{
    private const int MostRules = 20;

    public static void AddTo(Page page, Sweep sweep)
    {
        var all = sweep.Configs.Select(config => config.Shoe().Rules).Distinct().ToList();
        var shown = all.Take(MostRules).ToList();
        var keys = RulesText.KeysOf(shown);
        page.Section("Rules and sweep file");
        page.Text(
            Describe(shown)
                + (all.Count > MostRules ? $" These are the first {MostRules} of {all.Count} sets of rules." : "")
        );
        page.Table(1, ["rules", .. keys, "cells", "reachable", "oracle's EV"], shown.Select(Oracle.For).Select(Row));
        page.Add(new PagePart.Listing(sweep.Text));

        string[] Row(Oracle oracle) =>
            [
                oracle.Cells.Rules.ToString(),
                .. keys.Select(key => RulesText.ValueOf(oracle.Cells.Rules, key)),
                Fixed(oracle.Cells.Count, 0),
                Fixed(oracle.Cells.ReachableCount, 0),
                Fixed(oracle.Ev, 7),
            ];
    }

    /// <summary>What the table of rules leaves unsaid.</summary>
    private static string Describe(List<Rules> sets)
    {
        if (sets.TrueForAll(rules => rules is { Peek: true, ResplitAces: false }))
            return "The shoe is infinite, the dealer peeks, split aces take one card, and there is no insurance.";
        var text = "The shoe is infinite, and there is no insurance.";
        var casino = sets.FindAll(rules => !rules.IsGymnasium);
        if (casino.Exists(rules => rules.Peek))
            text += sets.TrueForAll(rules => rules.Peek)
                ? " The dealer peeks."
                : " The dealer peeks where the table says so.";
        if (casino.Exists(rules => !rules.Peek))
            text += " Without a peek, a dealer's blackjack also takes doubled and split bets.";
        if (casino.Count > 0)
            text += casino.Exists(rules => rules.ResplitAces)
                ? " Split aces take one card, but may be split again under resplit-aces."
                : " Split aces take one card.";
        if (casino.Count < sets.Count)
            text += " In Gymnasium's games the player only stands or hits, and is asked even with a natural.";
        return text;
    }
}
