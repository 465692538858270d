using System.Collections.Immutable;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Text;

namespace BlackjackCluster.Sweeps.Problems;

/// <summary>Finds the problem that a text names, in a sweep file or in a message to a worker.</summary>
internal static class ProblemKinds
{
    /// <summary>A reader for each kind that is not blackjack. It returns null for a text of another kind.</summary>
    public static ImmutableList<Func<string, Problem?>> Readers { get; set; } =
    [text => Spelling.Fold(text) == NoGame.Name ? new NoGame() : null];

    /// <exception cref="BadInputException">The text names no problem.</exception>
    public static Problem Parse(string text) =>
        Readers.Select(read => read(text)).OfType<Problem>().FirstOrDefault() ?? Of(GameRules.Parse(text));

    /// <exception cref="BadInputException">No policy can be graded under these rules.</exception>
    public static Problem Of(GameRules rules) =>
        rules.Shoe is { } shoe ? new FiniteShoe(shoe) : new InfiniteShoe(rules.Table);
}
