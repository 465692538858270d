using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using Google.Protobuf;

namespace BlackjackCluster.Cluster.DialOut;

/// <summary>
/// Decides what of a dial-out worker's messages reaches the leader: an offer for each heartbeat, and what concerns the
/// leases that went out on this connection. So a worker can neither speak for another nor flood the dispatcher.
/// </summary>
internal sealed class GatewayFilter
{
    private const int MostOfferBytes = 256 << 10;

    /// <summary>A worker also offers unasked, as when it leaves.</summary>
    private const int OffersPerHeartbeat = 2;

    private const int MostOffersInHand = 8;

    private readonly HashSet<long> leases = [];
    private int offersAllowed;

    /// <summary>The leases that have gone out on this connection, and whose answer has not come in.</summary>
    public IReadOnlySet<long> Unanswered => leases;

    public void Sent(IMessage message)
    {
        if (message is Heartbeat)
            offersAllowed = Math.Min(offersAllowed + OffersPerHeartbeat, MostOffersInHand);
        else if (message is SegmentWork or UnitsWork)
            leases.Add(LeaseOf(message));
    }

    /// <summary>False for a message that is to be dropped, as is the late answer to an earlier connection.</summary>
    /// <exception cref="InvalidDataException">No worker would send it.</exception>
    public bool Admits(IMessage message)
    {
        switch (message)
        {
            case Hello:
                throw new InvalidDataException("it said hello twice");
            case Offer offer
                when offer.Simulators is < 0 or > NodeOptions.MostThreads || offer.CalculateSize() > MostOfferBytes:
                throw new InvalidDataException("its offer is beyond the limits");
            case Offer when offersAllowed == 0:
                return false;
            case Offer:
                offersAllowed--;
                return true;
            case SegmentDone or UnitsDone or WorkDeclined or WorkFailed:
                return leases.Remove(LeaseOf(message));
            default:
                return leases.Contains(LeaseOf(message));
        }
    }

    private static long LeaseOf(IMessage message) =>
        (long)message.Descriptor.FindFieldByName("lease").Accessor.GetValue(message);
}
