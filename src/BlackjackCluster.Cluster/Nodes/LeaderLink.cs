using System.Diagnostics;
using Akka.Actor;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Nodes;

/// <summary>The leader, as its latest heartbeat described it.</summary>
/// <param name="Dispatcher">The actor that takes offers and answers, and knows how the sweeps stand.</param>
/// <param name="Coordinator">The path of the actor that takes operators' changes. A dial-out worker has none.</param>
/// <param name="Term">The leader's term.</param>
/// <param name="Time">When the heartbeat came, as a timestamp of <see cref="Stopwatch"/>.</param>
internal sealed record KnownLeader(IActorRef Dispatcher, string Coordinator, long Term, long Time);

/// <summary>Which coordinator leads, as far as this node has heard. Any thread may read it.</summary>
internal sealed class LeaderLink(TimeSpan silence)
{
    private volatile KnownLeader? last;

    /// <summary>The leader, or null if none has been heard lately.</summary>
    public KnownLeader? Current => last is { } heard && Stopwatch.GetElapsedTime(heard.Time) < silence ? heard : null;

    public long Term => last?.Term ?? 0;

    public bool WasHeardWithin(TimeSpan time) => last is { } heard && Stopwatch.GetElapsedTime(heard.Time) < time;

    /// <summary>Notes a heartbeat, unless a leader of a later term is still being heard.</summary>
    public bool Heard(IActorRef dispatcher, Heartbeat heartbeat)
    {
        if (heartbeat.Term < Current?.Term)
            return false;
        last = new KnownLeader(dispatcher, heartbeat.Coordinator, heartbeat.Term, Stopwatch.GetTimestamp());
        return true;
    }

    public void Stopped(IActorRef dispatcher)
    {
        if (dispatcher.Equals(last?.Dispatcher))
            last = null;
    }
}
