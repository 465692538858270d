using System.Text.Json.Serialization;
using BlackjackCluster.Cluster.Protocol;

namespace BlackjackCluster.Cluster.Operations.Replies;

internal sealed record Refusal([property: JsonIgnore] RefusalKind Kind, string Error) : IReply
{
    public string ToText() => Error;
}

internal sealed class RefusalException(RefusalKind kind, string reason) : Exception(reason)
{
    public Refusal Refusal => new(kind, Message);
}
