namespace BlackjackCluster.Cluster.Protocol;

/// <summary>The numbers are the HTTP status codes.</summary>
internal enum RefusalKind
{
    BadInput = 400,
    NoToken = 401,
    NotFound = 404,

    /// <summary>Trying again later may help.</summary>
    Unavailable = 503,
}
