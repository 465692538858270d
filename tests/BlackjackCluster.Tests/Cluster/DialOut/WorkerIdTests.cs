using BlackjackCluster.Cluster.DialOut;
using CsCheck;

namespace BlackjackCluster.Tests.Cluster.DialOut;

public sealed class WorkerIdTests
{
    [Fact]
    public void Whatever_a_machine_calls_itself_its_name_is_harmless_and_can_be_read_back() =>
        Gen
            .String.Seeded()
            .Sample(
                machine =>
                {
                    var id = WorkerId.New(machine, "3fa90c17");
                    Assert.Equal(id, WorkerId.TryParse(id.ToString()));
                },
                threads: 1
            );
}
