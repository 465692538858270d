using System.Runtime.Serialization;
using System.Text;
using BlackjackCluster.Cluster.Hosting;
using BlackjackCluster.Cluster.Nodes;
using BlackjackCluster.Cluster.Protocol;
using BlackjackCluster.Cluster.Trust;
using Microsoft.Extensions.Logging.Abstractions;

namespace BlackjackCluster.Tests.Cluster.Protocol;

public sealed class ProtobufSerializerTests
{
    [Fact]
    public async Task A_node_carries_every_protocol_message_and_no_JSON_in_either_direction()
    {
        var options = new NodeOptions(KeyFile.Unsaved(), NullLoggerFactory.Instance);
        using var node = await NodeSystem.StartAsync(new ClusterNode(options));
        try
        {
            var serialization = node.System.Serialization;
            foreach (
                var type in WorkReflection.Descriptor.MessageTypes.Concat(ControlReflection.Descriptor.MessageTypes)
            )
            {
                var message = type.Parser.ParseFrom(
                    type.FindFieldByNumber(1)?.FieldType == Google.Protobuf.Reflection.FieldType.String
                        ? [10, 1, 65]
                        : [8, 7]
                );
                Assert.Equal(
                    type.Name,
                    Akka.Serialization.Serialization.ManifestFor(serialization.FindSerializerFor(message), message)
                );
                Assert.Equal(message, serialization.Deserialize(serialization.Serialize(message), 2603, type.Name));
            }

            Assert.Throws<SerializationException>(() => serialization.Serialize(new Uri("http://127.0.0.1/")));
            var chosen = Encoding.UTF8.GetBytes("""{"$type":"System.Text.StringBuilder, System.Runtime"}""");
            Assert.Throws<SerializationException>(() => serialization.Deserialize(chosen, 1, ""));
            Assert.Throws<SerializationException>(() =>
                serialization.Deserialize(chosen, 2603, "System.Text.StringBuilder")
            );
        }
        finally
        {
            await node.StopAsync(leave: false);
        }
    }
}
