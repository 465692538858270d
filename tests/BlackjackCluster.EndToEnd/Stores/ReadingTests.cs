using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Stores;

/// <summary>A command that only reads leaves every file of a store as it was.</summary>
[Slow]
public sealed class ReadingTests : IDisposable
{
    /// <summary>Makes a process blind to every lock, like a host whose network file system keeps locks local.</summary>
    private const string NoLocks = """
        #define _GNU_SOURCE
        #include <dlfcn.h>
        #include <fcntl.h>
        #include <stdarg.h>
        int flock(int file, int operation) { return 0; }
        static int control(int file, int command, void *argument) {
            if (command == F_GETLK) ((struct flock *)argument)->l_type = F_UNLCK;
            if (command == F_GETLK || command == F_SETLK || command == F_SETLKW) return 0;
            return ((int (*)(int, int, void *))dlsym(RTLD_NEXT, "fcntl"))(file, command, argument);
        }
        #define WRAP(name) int name(int file, int command, ...) { \
            va_list rest; va_start(rest, command); return control(file, command, va_arg(rest, void *)); }
        WRAP(fcntl)
        WRAP(fcntl64)
        """;

    private const string Folder = "odd #1 ?%41";
    private const string StorePath = $"{Folder}/store.db";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public async Task A_store_at_rest_is_read_in_a_folder_that_cannot_be_written()
    {
        Directory.CreateDirectory(lab.PathOf(Folder));
        File.Move(StoreFixtures.CopyToSqlite(lab, 1), lab.PathOf(StorePath));
        using var readOnly = new ReadOnlyFolder(lab, Folder);
        await AssertReadsAndChangesNothingAsync(everyCommand: true);
    }

    [Fact]
    public async Task A_live_store_is_read_with_and_without_its_locks_and_so_is_a_crashed_one()
    {
        Needs.That(OperatingSystem.IsLinux(), "Linux");
        var noLocks = await CompileNoLocksAsync();
        using var coordinator = new Coordinator(lab, StorePath, threads: 1).Start();
        await coordinator.SubmitAsync(StoreFixtures.Tiny.Replace("tiny", Trial.Name));
        await coordinator.StatusAsync("the sweep to finish", status => status.IsFinished);
        await coordinator.Process.LogsAsync("is finished");

        // Frozen, it keeps its locks and its log, and any change is the reader's.
        await coordinator.Process.FreezeAsync();
        lab.Variables["LD_PRELOAD"] = noLocks;
        await AssertReadsAndChangesNothingAsync(everyCommand: false);
        lab.Variables["LD_PRELOAD"] = null;
        await AssertReadsAndChangesNothingAsync(everyCommand: false);

        coordinator.Process.Kill();
        await AssertReadsAndChangesNothingAsync(everyCommand: false);
    }

    [Fact]
    public async Task A_reader_that_is_killed_leaves_no_copy_of_a_crashed_store()
    {
        Needs.That(OperatingSystem.IsLinux(), "Linux");
        var store = StoreFixtures.CopyToSqlite(lab, 2);
        lab.Write("store.db-wal", new string('0', 100));
        lab.Variables["TMPDIR"] = Directory.CreateDirectory(lab.TemporaryFolder).FullName;

        // The reader copies this file last, and waits for ever to open it.
        await lab.Launch("mkfifo", ["store.db-journal"]).ExitAsync(0);
        var reading = lab.Start("sweep", "list", "--store", store);
        await Wait.UntilAsync("the copy", () => Copies().Length == 1);
        reading.Kill();

        await Wait.UntilAsync("the copy to go", () =>
            Directory.GetDirectories(lab.TemporaryFolder, "bjc-read-*").Length == 0
        );

        string[] Copies() => Directory.GetFiles(lab.TemporaryFolder, "store.db", SearchOption.AllDirectories);
    }

    [Fact]
    public async Task On_a_network_disk_a_writer_shares_no_memory_is_read_and_keeps_out_one_that_sees_no_locks()
    {
        Needs.Root();
        Needs.That(File.Exists("/dev/fuse"), "FUSE");

        // A folder that is served through FUSE, as sshfs serves one, counts as a network disk.
        var served = Directory.CreateDirectory(lab.PathOf("served")).FullName;
        var disk = Directory.CreateDirectory(lab.PathOf(Folder)).FullName;
        await lab.Launch(Needs.Program("bindfs"), [served, disk]).ExitAsync(0);
        try
        {
            using var coordinator = new Coordinator(lab, StorePath, threads: 1).Start();
            await coordinator.SubmitAsync(StoreFixtures.Tiny.Replace("tiny", Trial.Name));
            await coordinator.Process.LogsAsync("is finished");

            Assert.True(File.Exists(lab.PathOf($"{StorePath}-wal")));
            Assert.False(File.Exists(lab.PathOf($"{StorePath}-shm")));
            Assert.Contains("finished", (await lab.RunAsync("sweep", "list", "--store", StorePath)).Output);

            lab.Variables["LD_PRELOAD"] = await CompileNoLocksAsync();
            var second = await lab.Start("sweep", "delete", Trial.Name, "--store", StorePath).ExitAsync(1);
            Assert.Contains("in use by another bjc process", second.Errors);

            coordinator.Process.Kill();
            await lab.RunAsync("sweep", "delete", Trial.Name, "--store", StorePath);
        }
        finally
        {
            await lab.Launch("umount", ["--lazy", disk]).ExitAsync(0);
        }
    }

    private async Task<string> CompileNoLocksAsync()
    {
        await lab.Launch(Needs.Program("cc"), ["-shared", "-fPIC", "-o", "nolocks.so", lab.Write("nolocks.c", NoLocks)])
            .ExitAsync(0);
        return lab.PathOf("nolocks.so");
    }

    private async Task AssertReadsAndChangesNothingAsync(bool everyCommand)
    {
        var before = await FilesAsync();
        string[] commands = everyCommand
            ? ["report trial", "sweep list", "sweep status trial", "sweep runs trial", "sweep regret trial"]
            : ["report trial", "sweep runs trial"];
        foreach (var command in commands)
        {
            var reading = await lab.RunAsync([.. command.Split(' '), "--store", StorePath, "--json"]);
            Assert.Contains("q-learning", reading.Output);
            Assert.Equal(before, await FilesAsync());
        }
    }

    /// <summary>The name, time and content of each file, by programs that take no locks.</summary>
    private async Task<string> FilesAsync()
    {
        var script = $"cd '{Folder}' && ls -A --full-time . | tail -n +2 && cksum *";
        return (await lab.Launch("sh", ["-c", script]).ExitAsync(0)).Output;
    }
}
