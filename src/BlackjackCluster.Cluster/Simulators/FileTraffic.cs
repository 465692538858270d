using System.Collections.Concurrent;
using BlackjackCluster.Sweeps.Shipping;

namespace BlackjackCluster.Cluster.Simulators;

/// <summary>What the simulators of one node share of their traffic in files.</summary>
internal sealed class FileTraffic : IDisposable
{
    private const long MostKeptBytes = 256 << 20;
    private const int MostKeptBundles = 1000;

    private readonly ConcurrentDictionary<string, FileBundle> bundles = [];

    /// <summary>The bundles' contents by their digests, which a new bundle shares with those that came before it.</summary>
    private readonly Dictionary<string, byte[]> contents = [];

    private readonly Lock fetching = new();

    /// <summary>Akka's heartbeats share the connection, so only so many pieces may be ahead of them.</summary>
    public SemaphoreSlim PiecesInFlight { get; } = new(2);

    /// <summary>One simulator at a time calls <paramref name="fetch"/>, with the contents that this node has.</summary>
    public FileBundle Bundle(string digest, Func<Dictionary<string, byte[]>, FileBundle> fetch)
    {
        if (bundles.TryGetValue(digest, out var known))
            return known;
        lock (fetching)
        {
            if (bundles.Count >= MostKeptBundles || contents.Values.Sum(content => content.LongLength) > MostKeptBytes)
            {
                bundles.Clear();
                contents.Clear();
            }

            return bundles.GetOrAdd(digest, _ => fetch(contents));
        }
    }

    public void Dispose() => PiecesInFlight.Dispose();
}
