using BlackjackCluster.Game.Numerics;
using BlackjackCluster.Game.Shoes;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>
/// A batch of hands, cut into sessions. A session deals whole shoes from its own stream, and leaves the last one as
/// soon as its hands are dealt, so that a budget is met exactly. A unit is some whole sessions. They are tallied one by
/// one, so the cut into units changes no result.
/// </summary>
internal sealed class Sessions
{
    private const int HandsPerSession = 10_000;
    private const int MostAutoShards = 1024;

    private readonly int batch;
    private readonly Shards shards;
    private readonly RandomStream cards;

    public Sessions(int batch, Settings settings, long seed)
    {
        this.batch = batch;
        var count = (batch - 1) / HandsPerSession + 1;
        var most = settings[Shards.Parameter] == Parameter.Auto ? MostAutoShards : settings.Whole(Shards.Parameter);
        shards = new Shards(count, Math.Min(count, most));
        cards = RandomStream.For(seed, Purpose.Cards);
    }

    public int Units => shards.Count;

    /// <summary>Plays one session.</summary>
    public static ShoeTotals Play<TPlayer>(ShoeGame game, ref TPlayer player, RandomStream cards, int hands)
        where TPlayer : IShoePlayer
    {
        ShoeTotals totals = default;
        for (long shoe = 0; totals.Rounds < hands; shoe++)
            totals += game.PlayShoe(ref player, cards, shoe, mostRounds: hands - totals.Rounds);
        return totals;
    }

    /// <summary>The sessions of a unit, each with its cards and a stream for the player's own chances.</summary>
    public IEnumerable<(RandomStream Cards, RandomStream Chances, int Hands)> Of(long generation, int unit)
    {
        var (first, end) = shards.Hands(unit);
        for (var session = first; session < end; session++)
        {
            var stream = cards.Fork(generation).Fork(session);
            var hands = (int)Math.Min(HandsPerSession, batch - session * HandsPerSession);
            yield return (stream.Fork(0), stream.Fork(1), hands);
        }
    }
}
