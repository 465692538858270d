using System.Runtime.InteropServices;
using BlackjackCluster.Analysis.Shoes;
using BlackjackCluster.Game;

namespace BlackjackCluster.Native;

/// <summary>The analyser of finite shoes. A shoe crosses as ten counts, in the order A, 2, ..., 10.</summary>
internal static unsafe class ShoeExports
{
    /// <summary>
    /// Writes the EV of a round from each shoe. Errors number the shoes from <paramref name="first"/>.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_round_values")]
    public static int RoundValues(int game, long* counts, int count, long first, double* values) =>
        Reply.Guard(() =>
        {
            var shoes = new ShoeCounts[count];
            for (var row = 0; row < count; row++)
            {
                try
                {
                    shoes[row] = ShoeAt(counts + row * Ranks.Count);
                    ShoeAnalyser.RequireRound(shoes[row]);
                }
                catch (BadInputException error)
                {
                    throw new BadInputException($"row {first + row}: {error.Message}");
                }
            }

            ShoeAnalyser
                .RoundValues(OpenGame.Numbered(game).Cells.Rules, shoes)
                .CopyTo(new Span<double>(values, count));
            return Reply.Ok;
        });

    [UnmanagedCallersOnly(EntryPoint = "bjc_round_value")]
    public static int RoundValue(int game, long* counts, double* value) =>
        Reply.Guard(() =>
        {
            *value = OpenGame.Numbered(game).Analyser.RoundValue(ShoeAt(counts));
            return Reply.Ok;
        });

    /// <summary>Writes the value of each of the five moves.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_hand_values")]
    public static int HandValues(int game, long* counts, int* hand, int cards, int upcard, MoveValues* values) =>
        Reply.Guard(() =>
        {
            *values = OpenGame
                .Numbered(game)
                .Analyser.Values(ShoeAt(counts), new ReadOnlySpan<int>(hand, cards), upcard);
            return Reply.Ok;
        });

    private static ShoeCounts ShoeAt(long* counts) => ShoeCounts.Of(new ReadOnlySpan<long>(counts, Ranks.Count));
}
