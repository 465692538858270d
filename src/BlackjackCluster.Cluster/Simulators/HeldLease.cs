using Akka.Actor;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Simulators;

/// <summary>A lease as the node that works on it sees it: whom to answer, and how to stop the work.</summary>
internal sealed class HeldLease(IActorRef leader) : IDisposable
{
    private readonly CancellationTokenSource wrapUp = new();
    private readonly CancellationTokenSource abandon = new();
    private FileCall? call;

    public IActorRef Leader => leader;

    /// <summary>Asks for an answer after the current generation or unit.</summary>
    public CancellationToken WrapUp => wrapUp.Token;

    /// <summary>Ends a command in mid-generation.</summary>
    public CancellationToken Abandon => abandon.Token;

    public void End(bool abandon)
    {
        wrapUp.Cancel();
        if (abandon)
            this.abandon.Cancel();
    }

    public void EndWithin(TimeSpan time)
    {
        wrapUp.Cancel();
        abandon.CancelAfter(time);
    }

    public void Ask(FileCall next)
    {
        call = next;
        leader.Tell(next.Request);
    }

    public void Answered(FileAnswer answer)
    {
        if (call?.Request.Number == answer.Number)
            call.Answer.TrySetResult(answer);
    }

    public void Dispose()
    {
        wrapUp.Dispose();
        abandon.Dispose();
    }
}
