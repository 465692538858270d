namespace BlackjackCluster.Game;

/// <summary>
/// Shares values that are large and can be made again. It keeps the few that were asked for last. Any other stays only
/// while something else holds it, so a key never has two living values. Threads may share the cache.
/// </summary>
internal sealed class RecentCache<TKey, TValue>(int capacity, Func<TKey, TValue> make)
    where TKey : notnull
    where TValue : class
{
    private readonly Lock gate = new();
    private readonly Dictionary<TKey, WeakReference<TValue>> known = [];

    /// <summary>The value that was asked for last comes last.</summary>
    private readonly List<TValue> recent = [];

    private long made;

    public TValue Get(TKey key)
    {
        lock (gate)
        {
            if (!known.TryGetValue(key, out var reference) || !reference.TryGetTarget(out var value))
            {
                FreeDroppedValues();
                value = make(key);
                known[key] = new WeakReference<TValue>(value);
            }

            recent.Remove(value);
            recent.Add(value);
            if (recent.Count > capacity)
                recent.RemoveAt(0);
            return value;
        }
    }

    /// <summary>
    /// A dropped value has lived long, so only a full collection frees it. Left to itself, .NET lets hundreds of
    /// megabytes of cell tables or exams wait for one. A process that uses only a few keys never causes a collection.
    /// </summary>
    private void FreeDroppedValues()
    {
        if (++made % (4 * capacity) == 0)
            GC.Collect();
        foreach (var (key, reference) in known)
        {
            if (!reference.TryGetTarget(out _))
                known.Remove(key);
        }
    }
}
