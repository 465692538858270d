namespace BlackjackCluster.Cluster.Storage.Databases;

/// <summary>The one process that may write a store.</summary>
/// <param name="Place">Its machine, or its node's address.</param>
/// <param name="OnlySweep">The sweep of a <c>bjc run</c>. Null for a coordinator, which is there for all.</param>
internal sealed record StoreHolder(string Place, string? OnlySweep)
{
    public static StoreHolder Parse(string text)
    {
        var parts = text.Split(' ', 2);
        return new StoreHolder(parts[0], parts.ElementAtOrDefault(1));
    }

    /// <summary>Whether a run of this sweep should wait for its turn. A coordinator never gives the store up.</summary>
    public bool IsWorthWaitingFor(string? sweep) => sweep is not null && OnlySweep is not null && OnlySweep != sweep;

    public override string ToString() => OnlySweep is null ? Place : $"{Place} {OnlySweep}";
}

/// <summary>Another process writes the store. It is null where that process has not said who it is.</summary>
internal sealed class StoreInUseException(string message, StoreHolder? writer) : IOException(message)
{
    public StoreHolder? Writer => writer;
}
