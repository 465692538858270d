using BlackjackCluster.Game;
using BlackjackCluster.Policies.Charts;
using BlackjackCluster.Policies.Grids;
using BlackjackCluster.Policies.Words;

namespace BlackjackCluster.Policies.Tables;

/// <summary>The upcards of a table, whose numbers may run from 2 to 11, from 1 to 10, or from 0 as indices.</summary>
internal sealed class UpcardKeys
{
    private readonly Reading reading;
    private readonly Dictionary<int, int> byNumber = [];

    /// <summary>Takes every upcard that the table has.</summary>
    public UpcardKeys(IEnumerable<string> typed, Place place, Reading reading)
    {
        this.reading = reading;
        var numbers = typed.Distinct().Select(TypedText.SmallInteger).OfType<int>().ToHashSet();
        if (numbers.Contains(0) && !numbers.Contains(10))
        {
            byNumber = Order("its upcards are numbered from 0").Index().ToDictionary();
            return;
        }

        byNumber[0] = Statement.NoUpcard;
        if (numbers.Contains(1) && numbers.Contains(11))
            byNumber[Order("both 1 and 11 could be the ace")[0] == Cards.Ace ? 11 : 1] = Statement.NoUpcard;

        IReadOnlyList<int> Order(string doubt) =>
            reading.Options.Upcards ?? throw reading.Problems.Fatal(place, $"{doubt}. {GridHeader.UpcardsFlag}");
    }

    /// <summary>Null, with a problem, for what is no upcard.</summary>
    public int? Of(string typed, Place place)
    {
        if (TypedText.SmallInteger(typed) is { } number && byNumber.TryGetValue(number, out var card))
            return card;
        var upcard = CardWords.Upcard(typed);
        if (upcard is null)
            reading.Problems.AddOnce(
                ("upcard", typed),
                place,
                $"{PolicyProblems.Quote(typed)} is no upcard. Use 2 to 10 and A."
            );
        return upcard;
    }
}
