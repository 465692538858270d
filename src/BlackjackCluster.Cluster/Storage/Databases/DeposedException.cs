namespace BlackjackCluster.Cluster.Storage.Databases;

/// <summary>Another coordinator has taken the store, so this one must write no more.</summary>
internal sealed class DeposedException() : IOException("Another coordinator has taken over the store.");
