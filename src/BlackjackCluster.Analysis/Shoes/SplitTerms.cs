namespace BlackjackCluster.Analysis.Shoes;

/// <summary>
/// A split's value as a signed sum of the values of single hands, in shoes with further pair cards removed. Element j
/// of a list is how often to count the hand with j pair cards out of the shoe besides its own cards.
/// </summary>
/// <remarks>
/// Every hand follows one strategy that sees only its own cards, so a hand's value does not change if it is played
/// first. All that matters about the earlier hands is which of their second cards were pair cards, since those decide
/// whether the hand exists and may be split. Write q for "one more pair card is drawn". Then "another card is drawn" is
/// 1 - q, and each course of a split is a product of such factors.
/// </remarks>
/// <param name="OtherCard">The terms of a hand whose second card is of another rank.</param>
/// <param name="PairCard">
/// The terms of a hand that draws a pair card when the table is full, and plays it as a total.
/// </param>
internal sealed record SplitTerms(int[] OtherCard, int[] PairCard)
{
    private const int MostTerms = 6;

    /// <summary>The terms when every new pair is split again, until there are this many hands.</summary>
    public static SplitTerms UpTo(int mostHands)
    {
        var terms = new SplitTerms(new int[MostTerms], new int[MostTerms]);

        // The other half of the first pair is always out of the shoe.
        Follow(waiting: 2, hands: 2, course: [0, 1, 0, 0, 0, 0]);
        return terms;

        void Follow(int waiting, int hands, int[] course)
        {
            if (waiting == 0)
                return;
            var isFull = hands == mostHands;
            for (var j = 0; j < MostTerms; j++)
            {
                terms.OtherCard[j] += (isFull ? waiting : 1) * course[j];
                terms.PairCard[j] += (isFull ? waiting : 0) * course[j];
            }

            if (isFull)
                return;
            int[] afterPairCard = [0, .. course[..^1]];
            Follow(waiting + 1, hands + 1, afterPairCard);
            Follow(waiting - 1, hands, [.. course.Zip(afterPairCard, (all, pair) => all - pair)]);
        }
    }
}
