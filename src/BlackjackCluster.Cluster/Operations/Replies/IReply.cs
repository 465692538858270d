namespace BlackjackCluster.Cluster.Operations.Replies;

/// <summary>The answer to a command. Its properties are its JSON form, which users script against.</summary>
internal interface IReply
{
    string ToText();
}

internal sealed record Notice(string Message) : IReply
{
    public string ToText() => Message;
}
