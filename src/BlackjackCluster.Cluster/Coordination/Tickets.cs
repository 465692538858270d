namespace BlackjackCluster.Cluster.Coordination;

/// <summary>
/// Keeps an actor's own objects while another actor works for them. Only a number travels, so no two threads ever
/// share such an object.
/// </summary>
internal sealed class Tickets<T>
{
    private readonly Dictionary<long, T> waiting = [];
    private long last;

    public long Issue(T subject)
    {
        waiting.Add(++last, subject);
        return last;
    }

    public T Redeem(long ticket) =>
        waiting.Remove(ticket, out var subject)
            ? subject
            : throw new InvalidOperationException($"Ticket {ticket} has been answered twice.");
}
