using System.Diagnostics;
using Akka.Actor;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>Which coordinator leads, as far as this node has heard. Any thread may read it.</summary>
internal sealed class LeaderLink(TimeSpan silence)
{
    private volatile Beaconed? last;

    /// <summary>The leader's dispatcher, or null if none has been heard lately.</summary>
    public IActorRef? Current =>
        last is { } heard && Stopwatch.GetElapsedTime(heard.Time) < silence ? heard.Dispatcher : null;

    public long Term => last?.Term ?? 0;

    public bool WasHeardWithin(TimeSpan time) => last is { } heard && Stopwatch.GetElapsedTime(heard.Time) < time;

    /// <summary>Notes a beacon, unless a leader of a later term is still being heard.</summary>
    public bool Heard(IActorRef dispatcher, long term)
    {
        if (Current is not null && term < last!.Term)
            return false;
        last = new Beaconed(dispatcher, term, Stopwatch.GetTimestamp());
        return true;
    }

    public void Stopped(IActorRef dispatcher)
    {
        if (dispatcher.Equals(last?.Dispatcher))
            last = null;
    }

    private sealed record Beaconed(IActorRef Dispatcher, long Term, long Time);
}
