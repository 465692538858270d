using System.Runtime.CompilerServices;

namespace BlackjackCluster.Game;

/// <summary>House rules. The shoe is always infinite, and split aces take one card.</summary>
public sealed record Rules
{
    internal const int MostHands = 4;

    internal Rules() { }

    /// <summary>
    /// <c>vegas-s17</c>: 3:2, dealer stands on soft 17, double any two cards, also after a split, four hands.
    /// </summary>
    public static Rules Default { get; } = new();

    /// <summary>Whether the dealer draws to soft 17.</summary>
    public bool HitsSoft17 { get; internal init; }

    /// <summary>What a natural wins, per unit bet.</summary>
    public double Payout => (double)PayoutOdds.Win / PayoutOdds.Stake;

    /// <summary>Which hands may be doubled.</summary>
    public Doubling Doubling { get; internal init; }

    /// <summary>Whether a split hand may be doubled.</summary>
    public bool DoubleAfterSplit { get; internal init; } = true;

    /// <summary>The most hands in a round, from 1 to 4.</summary>
    public int MaxHands { get; internal init; } = MostHands;

    /// <summary>Whether late surrender is offered.</summary>
    public bool Surrender { get; internal init; }

    /// <summary>
    /// Whether a dealer's blackjack ends the round before any decision. If not, it takes doubled and split bets too.
    /// </summary>
    public bool Peek { get; internal init; } = true;

    /// <summary>Whether a split ace that draws an ace may be split again.</summary>
    public bool ResplitAces { get; internal init; }

    /// <summary>A casino's game, or one of Gymnasium's.</summary>
    public Variant Variant { get; private init; }

    internal bool IsGymnasium => Variant != Variant.Casino;

    internal (int Win, int Stake) PayoutOdds { get; init; } = (3, 2);

    /// <summary>
    /// Reads a name such as <c>vegas-h17</c>, or changes to the default such as <c>payout=6:5,das=false</c>.
    /// </summary>
    /// <exception cref="BadInputException">The text is neither, or it describes a finite shoe.</exception>
    public static Rules Parse(string text) =>
        GameRules.Parse(text) is (var table, null)
            ? table
            : throw new BadInputException(
                $"'{text}' has a finite shoe, and this needs an infinite one. Use vegas-s17, or leave out decks."
            );

    /// <summary>The name of these rules, or their changes to the default, as <see cref="Parse"/> reads them.</summary>
    public override string ToString() => RulesText.Format(this);

    internal static Rules OfGymnasium(Variant variant) =>
        new()
        {
            Variant = variant,
            PayoutOdds = variant == Variant.GymnasiumNatural ? (3, 2) : (1, 1),
            Doubling = Doubling.None,
            DoubleAfterSplit = false,
            MaxHands = 1,
            Peek = false,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool DealerDraws(int total, bool soft) => total < 17 || (HitsSoft17 && soft && total == 17);

    /// <summary>Whether a hand of a split of this rank stands on its second card without being asked.</summary>
    internal bool SplitHandStands(int rank, int card, int handsOnTable) =>
        rank == Cards.Ace && !(ResplitAces && card == Cards.Ace && handsOnTable < MaxHands);

    internal bool MayDouble(int total, bool soft, bool fromSplit) =>
        (DoubleAfterSplit || !fromSplit)
        && Doubling switch
        {
            Doubling.NineToEleven => !soft && total is >= 9 and <= 11,
            Doubling.TenToEleven => !soft && total is 10 or 11,
            Doubling.None => false,
            _ => true,
        };
}
