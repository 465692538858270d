using BlackjackCluster.Cluster.Storage;
using BlackjackCluster.Cluster.Storage.Databases;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Game;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Shipping;
using BlackjackCluster.Sweeps.SweepFiles;

namespace BlackjackCluster.Tests.Sweeps;

public sealed class ShippingTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public ShippingTests()
    {
        string[] names = ["dqn.py", "a.cfg", "nets/a.py", "nets/b.txt", "nets/deep/c.py", "nets/.d.py"];
        foreach (var name in names.Append("nets/__pycache__/a.pyc").Append("results/s/timings.csv"))
            Write($"study/{name}", name);
        Write("outside.py", "");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("command: [python3, ./dqn.py, nets, --config=a.cfg, /bin/sh]", "a.cfg dqn.py")]
    [InlineData("command: [x], files: nets/*.py", "nets/a.py")]
    [InlineData("command: [x], files: ['**/*.py']", "dqn.py nets/a.py nets/deep/c.py")]
    [InlineData("command: [x], files: [nets/, nets/.d.py]", "nets/.d.py nets/a.py nets/b.txt nets/deep/c.py")]
    [InlineData("command: [x], files: [.]", "a.cfg dqn.py nets/a.py nets/b.txt nets/deep/c.py")]
    [InlineData("command: [python3, -m, nets.deep.c]", "nets/a.py nets/b.txt nets/deep/c.py")]
    [InlineData("command: [python3, -m, dqn]", "dqn.py")]
    [InlineData("command: [python3, dqn.py, -m, nets, -m, ../x]", "dqn.py")]
    [InlineData("command: [x]", "")]
    public void Arguments_and_patterns_pick_the_files(string keys, string expected)
    {
        var sweep = Load(keys);
        var bundle = sweep.Bundles[sweep.Configs[0].Command!.Digest];
        Assert.Equal(expected, string.Join(' ', bundle.Files.Select(file => file.Name)));
        Assert.Equal(sweep.Configs[0].Command!.Digest, bundle.Digest);
    }

    [Fact]
    public void The_filled_text_is_the_same_sweep_without_the_files_and_beside_them()
    {
        var sweep = Load("command: [python3, dqn.py], files: [nets/*.py]");
        var remote = SweepFile.Parse(sweep.Text, "stored");
        Assert.Equal(sweep.Configs[0].Id, remote.Configs[0].Id);
        Assert.Equal(sweep.Text, remote.Text);
        Assert.Empty(remote.Bundles);
        Assert.Equal(sweep.Text, SweepFile.Load(Write("study/again.yaml", sweep.Text)).Text);

        var apart = Assert.Throws<BadInputException>(() => SweepFile.Load(Write("apart.yaml", sweep.Text)));
        Assert.Contains("files: dqn.py: no file beside", apart.Message);
    }

    [Fact]
    public void A_recorded_digest_is_checked_and_a_results_folder_ships_its_own_copies()
    {
        var sweep = Load("command: [python3, dqn.py], files: [.]");
        var confirm = Write("study/results/s/confirm.yaml", sweep.Text);
        foreach (var file in sweep.Bundles.Values.Single().Files)
            file.WriteInto(folder["study/results/s/code"]);
        Write("study/dqn.py", "edited");

        Assert.Equal(sweep.Text, SweepFile.Load(confirm).Text);
        var edited = Assert.Throws<BadInputException>(() => SweepFile.Load(Write("study/s.yaml", sweep.Text)));
        Assert.Contains("the files have changed since this was recorded", edited.Message);
        Write("study/results/s/code/dqn.py", "edited");
        Assert.Contains("have changed", Assert.Throws<BadInputException>(() => SweepFile.Load(confirm)).Message);
    }

    [Fact]
    public void Results_in_the_sweep_files_own_folder_are_not_shipped_and_stand_in_for_no_edit()
    {
        var before = Load("command: [x], files: [.]").Bundles.Single().Key;
        Write("study/code/dqn.py", "dqn.py");
        Write("study/runs.csv", "");
        Write("study/.bjc-manifest", """{"code": "folder", "code/dqn.py": "", "runs.csv": ""}""");
        Assert.Equal(before, Load("command: [x], files: [.]").Bundles.Single().Key);

        Write("study/dqn.py", "edited");
        var shipped = Load("command: [x, dqn.py]").Bundles.Single().Value.Files.Single();
        Assert.Equal("edited"u8.ToArray(), shipped.Content);
    }

    [Fact]
    public void Keys_tokens_and_stores_are_never_shipped_whatever_they_are_called()
    {
        Write(
            "study/token.py",
            "token = 'a_name_that_is_as_long_as_the_api_token_is0'  # -----BEGIN BJC WORKER KEY-----"
        );
        Write("study/poetry.lock", "kept");
        var before = Load("command: [x], files: [.]").Bundles.Single();
        Assert.Contains(before.Value.Files, file => file.Name == "token.py");

        KeyFile.TryCreate(folder["study/full"]);
        var key = KeyFile.Load(folder["study/full"]);
        Write("study/nets/worker.txt", WorkerKey.Issue(key).ToPem());
        Write("study/bare", $"{key.Token}\n");
        Write("study/header", $"Authorization: Bearer {key.Token}\n");
        Write("study/printed.json", $"{{\n  \"token\": \"{key.Token}\"\n}}");
        using (Store.Open(folder["study/lab"], StoreAccess.Create))
            Assert.Equal(before.Key, Load("command: [x], files: [.]").Bundles.Single().Key);
        File.Move(folder["study/lab"], folder["study/copy.bin"]);
        Assert.Equal(before.Key, Load("command: [x], files: ['*', '**/*.*']").Bundles.Single().Key);

        foreach (var name in "full nets/worker.txt bare header printed.json copy.bin".Split(' '))
        {
            Assert.Contains("never shipped", Refusal($"command: [x], files: [{name}]"));
            Assert.Contains("never shipped", Refusal($"command: [x, --in={name}]"));
        }
    }

    [Theory]
    [InlineData("", false, "the code of dqn changed, so it gets new runs")]
    [InlineData(", version: 3", true, "the code of dqn changed but its version did not, so its stored runs stay")]
    public void Edited_code_gives_new_ids_unless_a_version_stands_for_it(string version, bool isSame, string change)
    {
        var before = Load($"command: [python3, dqn.py]{version}");
        Write("study/dqn.py", "edited");
        var after = Load($"command: [python3, dqn.py]{version}");
        Assert.Equal(isSame, before.Configs[0].Id == after.Configs[0].Id);
        Assert.Equal([change], SweepChanges.Describe(before, after));
    }

    [Fact]
    public void The_digest_and_the_unpacked_file_follow_the_executable_bit_but_not_the_date()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no executable bit.");
            return;
        }

        var plain = Load("command: [./dqn.py]").Bundles.Single();
        File.SetLastWriteTimeUtc(folder["study/dqn.py"], DateTime.UnixEpoch);
        Assert.Equal(plain.Key, Load("command: [./dqn.py]").Bundles.Single().Key);

        File.SetUnixFileMode(folder["study/dqn.py"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var executable = Load("command: [./dqn.py], files: nets/deep").Bundles.Single();
        Assert.NotEqual(plain.Key, Load("command: [./dqn.py]").Bundles.Single().Key);
        foreach (var file in executable.Value.Files)
            file.WriteInto(folder["out"]);
        Assert.True(File.GetUnixFileMode(folder["out/dqn.py"]).HasFlag(UnixFileMode.UserExecute));
        Assert.False(File.GetUnixFileMode(folder["out/nets/deep/c.py"]).HasFlag(UnixFileMode.UserExecute));
        Assert.Equal("nets/deep/c.py", File.ReadAllText(folder["out/nets/deep/c.py"]));
    }

    [Theory]
    [InlineData("command: [python3, ../outside.py]", "only files in or below")]
    [InlineData("command: [x], files: [/etc/*]", "only files in or below")]
    [InlineData("command: [python3, link.py]", "a link that leads out")]
    [InlineData("command: [x], files: [up/outside.py]", "a link that leads out")]
    [InlineData("command: [x], files: ['*.js']", "no file beside")]
    public void Nothing_outside_the_folder_is_shipped(string keys, string expected)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links takes a privilege on Windows.");
        File.CreateSymbolicLink(folder["study/link.py"], "../outside.py");
        Directory.CreateSymbolicLink(folder["study/up"], "..");
        Assert.Contains(expected, Refusal(keys));
    }

    [Fact]
    public void Files_past_a_limit_are_refused_by_name()
    {
        using (var sparse = File.Create(folder["study/zeros"]))
            sparse.SetLength(FileBundle.MostBytes + 1);
        Assert.Contains("64 MiB. The largest is zeros", Refusal("command: [x, zeros]"));
    }

    [Fact]
    public void A_file_that_entries_share_counts_once_and_is_sent_once()
    {
        using (var sparse = File.Create(folder["study/zeros"]))
            sparse.SetLength(FileBundle.MostBytes / 4);
        var entries = Enumerable
            .Range(1, 7)
            .Select(number =>
            {
                Write($"study/{number}.py", $"print({number})");
                return $"{{method: m{number}, command: [python3, {number}.py, zeros]}}";
            });

        var sweep = SweepFile.Load(Write("study/s.yaml", $"optimizers: [{string.Join(", ", entries)}]"));

        var shipment = Shipment.Of(sweep.Bundles.Values);
        Assert.Equal((7, 8), (shipment.Listings.Count, shipment.Contents.Count));
        Assert.Equal(sweep.Bundles.Keys, shipment.Unpack(_ => null).Select(bundle => bundle.Digest));
    }

    private string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[name])!);
        File.WriteAllText(folder[name], text);
        return folder[name];
    }

    private Sweep Load(string keys) => SweepFile.Load(Write("study/s.yaml", $"optimizers: [{{method: dqn, {keys}}}]"));

    private string Refusal(string keys) => Assert.Throws<BadInputException>(() => Load(keys)).Message;
}
