using System.Text.Json.Serialization;

namespace BlackjackCluster.Cluster.Operations.Replies;

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true)]
[JsonSerializable(typeof(Notice))]
[JsonSerializable(typeof(Refusal))]
[JsonSerializable(typeof(Submission))]
[JsonSerializable(typeof(LackingFiles))]
[JsonSerializable(typeof(SweepList))]
[JsonSerializable(typeof(RunList))]
[JsonSerializable(typeof(RunLog))]
[JsonSerializable(typeof(RegretList))]
[JsonSerializable(typeof(ClusterView))]
[JsonSerializable(typeof(ActorTree))]
[JsonSerializable(typeof(LogLines))]
internal sealed partial class ReplyJson : JsonSerializerContext;
