namespace BlackjackCluster.Cluster.Storage.Databases;

internal sealed class DamagedRunException(string message, Exception cause) : IOException(message, cause);
