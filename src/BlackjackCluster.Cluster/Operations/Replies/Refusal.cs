using System.Text.Json.Serialization;

namespace BlackjackCluster.Cluster.Operations.Replies;

/// <summary>The numbers are the HTTP status codes.</summary>
internal enum RefusalKind
{
    BadInput = 400,
    NoToken = 401,
    NotFound = 404,

    /// <summary>Trying again later may help.</summary>
    Unavailable = 503,
}

internal sealed record Refusal([property: JsonIgnore] RefusalKind Kind, string Error) : IReply
{
    public string ToText() => Error;
}

internal sealed class RefusalException(RefusalKind kind, string reason) : Exception(reason)
{
    public Refusal Refusal => new(kind, Message);
}
