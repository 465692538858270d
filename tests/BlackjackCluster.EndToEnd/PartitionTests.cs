using System.Text.Json.Nodes;
using BlackjackCluster.EndToEnd.Support;
using BlackjackCluster.Sweeps.Runs;

namespace BlackjackCluster.EndToEnd;

/// <summary>Host 1 has the database, hosts 2 to 4 a coordinator each, and hosts 5 and 6 a worker each.</summary>
[Slow]
public sealed class PartitionTests : IDisposable
{
    /// <summary>Has the database itself note who commits each row, and in which term.</summary>
    private const string Audit = """
        CREATE TABLE writes (id serial, term bigint, writer text, run text, kind integer);
        CREATE FUNCTION note_write() RETURNS trigger LANGUAGE plpgsql AS '
            BEGIN
                INSERT INTO writes (term, writer, run, kind) SELECT term, host(inet_client_addr()), NEW.config || NEW.seed, NEW.kind FROM bjc_store;
                RETURN NEW;
            END';
        CREATE TRIGGER note_write AFTER INSERT OR UPDATE ON bjc_runs FOR EACH ROW EXECUTE FUNCTION note_write()
        """;

    private static readonly int[] Coordinators = [2, 3, 4],
        Everyone = [1, 2, 3, 4, 5, 6];

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_leader_that_is_cut_off_never_writes_beside_its_successor()
    {
        await using var network = await Network.CreateAsync(Everyone.Length);
        await using var postgres = await Postgres.StartAsync(Network.AddressOf(1), network.On(1));
        StartNodes(network, postgres);
        var leader = await WholeClusterAsync();
        postgres.Execute(Audit);
        await lab.RunAsync("sweep", "submit", lab.Write("trial.yaml", Trial.Mixed), "--api", ApiOf(leader));
        var term = await NextTermThatWritesAsync(postgres, 0);

        // The leader keeps the database alone, then nothing, and then the database and a worker that both sides can reach.
        foreach (
            var kept in (int[][])
                [
                    [1],
                    [],
                    [1, 5],
                ]
        )
        {
            var cut = leader;
            await network.CutAsync(cut, Everyone.Except([cut, .. kept]));
            await NextTermThatWritesAsync(postgres, term);
            await Wait.ThroughoutAsync(TimeSpan.FromSeconds(Soak.Pick(0, 60)), () =>
                NextTermThatWritesAsync(postgres, term)
            );
            await network.HealAsync(cut);
            leader = await WholeClusterAsync();
            term = postgres.Query("SELECT term FROM bjc_store", row => row.GetInt64(0))[0];
        }

        lab.ReleaseBrake();
        await lab.RunAsync("sweep", "watch", Trial.Name, "--api", ApiOf(leader));
        await lab.RunAsync("sweep", "export", Trial.Name, "--api", ApiOf(leader));
        await Trial.AssertSameAsOneProcessAsync(Trial.Mixed, lab.PathOf("results/trial"));
        Trial.AssertStoredOnce(postgres.LocalUrl);

        var writes = postgres.Query("SELECT term, writer, run, kind FROM writes ORDER BY id", row =>
            (Term: row.GetInt64(0), Writer: row.GetString(1), Run: row.GetString(2), Kind: row.GetInt32(3))
        );
        Assert.Equal(writes.Select(write => write.Term).Order(), writes.Select(write => write.Term));
        Assert.All(writes.GroupBy(write => write.Term), term => Assert.Single(term.DistinctBy(write => write.Writer)));
        Assert.InRange(writes.DistinctBy(write => write.Writer).Count(), 2, 3);
        Assert.All(writes.GroupBy(write => write.Run), run =>
            Assert.Single(run, write => write.Kind == (int)RowKind.Result)
        );
    }

    /// <summary>Waits for a new write in a term after this one, and returns that term.</summary>
    private static async Task<long> NextTermThatWritesAsync(Postgres postgres, long after)
    {
        var seen = postgres.Query("SELECT coalesce(max(id), 0) FROM writes", row => row.GetInt32(0))[0];
        List<long> terms = [];
        await Wait.UntilAsync($"a write after term {after}", () =>
            (
                terms = postgres.Query($"SELECT term FROM writes WHERE id > {seen} AND term > {after}", row =>
                    row.GetInt64(0)
                )
            ).Count > 0
        );
        return terms.Max();
    }

    private static string NodeOf(int host) => $"{Network.AddressOf(host)}:4053";

    private static string ApiOf(int host) => $"{Network.AddressOf(host)}:4080";

    private void StartNodes(Network network, Postgres postgres)
    {
        lab.Brake();
        lab.Variables["BJC_STORE"] = postgres.Url;
        var contacts = string.Join(',', Coordinators.Select(NodeOf));
        foreach (var host in Everyone.Skip(1))
        {
            lab.Prefix = network.On(host);
            if (Coordinators.Contains(host))
                lab.Start(
                    "coordinator",
                    "--listen",
                    "0.0.0.0:4053",
                    "--advertise",
                    NodeOf(host),
                    "--api-listen",
                    "0.0.0.0:4080",
                    "--join",
                    contacts,
                    "--threads",
                    "0",
                    "--hocon",
                    "timing.conf"
                );
            else
                lab.StartWorker(contacts, NodeOf(host));
        }

        lab.Prefix = network.On(1);
    }

    /// <summary>Waits until every coordinator sees all five nodes up under one leader, and returns that leader's host.</summary>
    private async Task<int> WholeClusterAsync()
    {
        List<string?> leaders = [];
        await Wait.UntilAsync("one whole cluster", async () =>
        {
            leaders.Clear();
            foreach (var host in Coordinators)
            {
                var shown = await lab.Start("cluster", "show", "--json", "--api", ApiOf(host)).ExitAsync();
                if (
                    shown.ExitCode != 0
                    || shown.Json["members"] is not JsonArray { Count: 5 } members
                    || members.Any(member => (string?)member!["status"] != "up")
                )
                    return false;
                leaders.Add((string?)shown.Json["leader"]);
            }

            return leaders.Distinct().ToList() is [not null];
        });
        return Coordinators.Single(host => NodeOf(host) == leaders[0]);
    }
}
