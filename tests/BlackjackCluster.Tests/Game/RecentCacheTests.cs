using System.Runtime.CompilerServices;
using BlackjackCluster.Game;

namespace BlackjackCluster.Tests.Game;

public sealed class RecentCacheTests
{
    [Fact]
    public void KeepsWhatIsRecentOrHeldAndLetsTheOthersGo()
    {
        List<int> made = [];
        var cache = new RecentCache<int, object>(capacity: 2, key =>
        {
            made.Add(key);
            return new object();
        });
        var held = cache.Get(1);
        AskFor(cache, 2, 3, 4);
        GC.Collect();

        AskFor(cache, 4, 3, 2);

        Assert.Same(held, cache.Get(1));
        Assert.Equal([1, 2, 3, 4, 2], made);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AskFor(RecentCache<int, object> cache, params int[] keys)
    {
        foreach (var key in keys)
            cache.Get(key);
    }
}
