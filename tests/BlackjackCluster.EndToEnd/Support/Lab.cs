using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.TestHost;

namespace BlackjackCluster.EndToEnd.Support;

/// <summary>One test's own folder, home, key and processes. All end with the test, and a failed test prints their logs.</summary>
internal sealed class Lab : IDisposable
{
    private const string QuickTiming = """
        bjc { segment = 200ms, beacon = 250ms, lease = 3s, orphan-after = 1s }
        akka.cluster.failure-detector { heartbeat-interval = 400ms, acceptable-heartbeat-pause = 3s }
        akka.cluster.split-brain-resolver.stable-after = 2s
        """;

    // Below the ports that the system hands out by itself, and above those that browsers refuse.
    private static int lastPort = 11_000 + Environment.ProcessId % 20 * 1000;

    private readonly ConcurrentQueue<ChildProcess> processes = [];

    public Lab()
    {
        Variables = new Dictionary<string, string?>
        {
            ["BJC_KEY"] = PathOf("key.pem"),
            ["BJC_API"] = null,
            ["BJC_STORE"] = null,
            ["CUDA_VISIBLE_DEVICES"] = null,
            ["XDG_DATA_HOME"] = PathOf("data"),

            // Labs share their start-up profiles, as one user's terminals do.
            ["XDG_CACHE_HOME"] = Path.Combine(AppContext.BaseDirectory, "cache"),
            [Faults.BrakeVariable] = PathOf("brake"),
        };

        // A test's traffic stays on the hosts that it has made, whatever proxy this machine has.
        foreach (var name in (string[])["https_proxy", "all_proxy", "no_proxy"])
            Variables[name] = Variables[name.ToUpperInvariant()] = null;
        KeyFile.TryCreate(PathOf("key.pem"));
        Key = KeyFile.Load(PathOf("key.pem"));
        Write("timing.conf", Soak.Pick(QuickTiming, ""));
    }

    /// <summary>The bjc that <c>BJC_TEST_PROGRAM</c> names, or else the one just built.</summary>
    public static string Program =>
        Environment.GetEnvironmentVariable("BJC_TEST_PROGRAM") ?? Built("BlackjackCluster.Cli", "bjc");

    public static string TestHost => Built("BlackjackCluster.TestHost", "BlackjackCluster.TestHost");

    public string Folder { get; } = Directory.CreateTempSubdirectory("bjc-test-").FullName;

    /// <summary>For <c>TMPDIR</c>, in a test that looks at what its processes leave there.</summary>
    public string TemporaryFolder => PathOf("tmp");

    public ClusterKey Key { get; }

    /// <summary>The environment of processes that start from now on.</summary>
    public Dictionary<string, string?> Variables { get; }

    /// <summary>Words before the command line of processes that start from now on, such as <c>ip netns exec</c>.</summary>
    public string[] Prefix { get; set; } = [];

    public static string FreeAddress() => $"127.0.0.1:{FreePort()}";

    /// <summary>No warning, error or dead letter. A late heartbeat under the quick timing tells only of the machine's load.</summary>
    public static void AssertHealthy(ChildProcess node) =>
        Assert.All(node.Errors.Split('\n').Where(line => !line.Contains("heartbeat", StringComparison.Ordinal)), line =>
            Assert.DoesNotMatch("warn:|fail:|dead letter", line)
        );

    public static int FreePort()
    {
        while (true)
        {
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            var port = Interlocked.Increment(ref lastPort);
            try
            {
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException)
            {
                // Try the next.
            }
        }
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string[] LearnerFolders() =>
        Directory.Exists(TemporaryFolder) ? Directory.GetDirectories(TemporaryFolder, "bjc-learner-*") : [];

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return name;
    }

    /// <summary>Makes every unit in a test host wait, until <see cref="ReleaseBrake"/>.</summary>
    public void Brake() => Write("brake", "");

    public void ReleaseBrake() => File.Delete(PathOf("brake"));

    public ChildProcess Start(params IEnumerable<string> arguments) => Launch(Program, arguments);

    /// <summary>Starts bjc with the faults of <see cref="Faults"/>.</summary>
    public ChildProcess StartTestHost(params IEnumerable<string> arguments) => Launch(TestHost, arguments);

    /// <summary>Runs a bjc command that must succeed.</summary>
    public Task<ChildProcess> RunAsync(params IEnumerable<string> arguments) => Start(arguments).ExitAsync(0);

    /// <summary>A one-thread worker in a test host.</summary>
    public ChildProcess StartWorker(string join, string? listen = null, params IEnumerable<string> more)
    {
        listen ??= FreeAddress();
        var worker = StartTestHost([
            "worker",
            "--join",
            join,
            "--listen",
            listen,
            "--threads",
            "1",
            "--hocon",
            "timing.conf",
            .. more,
        ]);
        worker.Address = listen;
        return worker;
    }

    public void Dispose()
    {
        var failed = TestContext.Current.TestState?.Result != TestResult.Passed;
        foreach (var process in processes)
        {
            process.Dispose();
            if (failed)
                TestContext.Current.TestOutputHelper?.WriteLine(
                    $"--- {process.CommandLine}\n{string.Join('\n', process.Errors.Split('\n').TakeLast(60))}"
                );
        }

        // A learner's guard outlives its worker, and is now removing that learner's folder.
        Wait.Until("the guards to remove their learners' folders", () => LearnerFolders().Length == 0);
        Directory.Delete(Folder, recursive: true);
    }

    private static string Built(string project, string program)
    {
        var own = new DirectoryInfo(AppContext.BaseDirectory);
        return Path.Combine(own.Parent!.Parent!.FullName, project, own.Name, program);
    }

    public ChildProcess Launch(string program, IEnumerable<string> arguments)
    {
        var process = new ChildProcess([.. Prefix, program, .. arguments], Folder, Variables);
        processes.Enqueue(process);
        return process;
    }
}
