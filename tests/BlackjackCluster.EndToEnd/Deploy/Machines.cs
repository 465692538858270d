using System.Diagnostics;
using System.Globalization;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd.Deploy;

/// <summary>
/// Named hosts on a <see cref="Network"/>. Each has its own host name and resolves the others',
/// so the addresses and ports in deploy/ are used as they stand.
/// </summary>
internal sealed class Machines(Lab lab, Network network, string[] names) : IAsyncDisposable
{
    public static async Task<Machines> CreateAsync(Lab lab, params string[] names)
    {
        var network = await Network.CreateAsync(names.Length);
        var machines = new Machines(lab, network, names);
        lab.Write(
            "hosts",
            string.Concat(names.Select(name => $"{machines.AddressOf(name)} {name}\n").Prepend("127.0.0.1 localhost\n"))
        );
        foreach (var (index, name) in names.Index())
        {
            machines.Script(
                $"on-{name}",
                $"""
                exec {string.Join(' ', network.On(index + 1))} unshare --uts --mount \
                  sh -ec 'hostname {name}; mount --bind {lab.PathOf("hosts")} /etc/hosts; exec "$@"' sh "$@"
                """
            );
        }

        machines.Script("bjc", $"exec '{Lab.Program}' \"$@\"");

        // The key must come from the files under test, and the test's size must not depend on the machine's.
        lab.Variables["BJC_KEY"] = null;
        lab.Variables["XDG_CONFIG_HOME"] = lab.PathOf("home");
        lab.Variables["DOTNET_PROCESSOR_COUNT"] = "2";
        var path = lab.Variables.GetValueOrDefault("PATH") ?? Environment.GetEnvironmentVariable("PATH");
        lab.Variables["PATH"] = $"{lab.PathOf("bin")}:{path}";
        return machines;
    }

    /// <summary>The folder whose <c>bin</c> has the tests' Python, in a lab that uses learners.</summary>
    public string PythonPrefix => Path.GetDirectoryName(lab.Variables["PATH"]!.Split(':')[1])!;

    public string AddressOf(string name) => Network.AddressOf(Array.IndexOf(names, name) + 1);

    public Task<Postgres> StartPostgresAsync(string name) =>
        Postgres.StartAsync(AddressOf(name), network.On(Array.IndexOf(names, name) + 1));

    /// <summary>Puts a shell script on the PATH of every host.</summary>
    public void Script(string name, string text)
    {
        var path = Path.Combine(Directory.CreateDirectory(lab.PathOf("bin")).FullName, name);
        File.WriteAllText(path, $"#!/bin/bash\n{text}\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    public ChildProcess Start(string host, params IEnumerable<string> commandLine) =>
        lab.Launch(lab.PathOf($"bin/on-{host}"), commandLine);

    /// <summary>Starts a service, or bjc with these arguments in that service's environment.</summary>
    public ChildProcess Start(string host, Service service, params string[] arguments) =>
        Start(
            host,
            [
                "env",
                .. service.Variables.Select(pair => $"{pair.Key}={pair.Value}"),
                .. arguments.Length > 0 ? ["bjc", .. arguments] : service.CommandLine,
            ]
        );

    public async ValueTask DisposeAsync()
    {
        // A script's children outlive it when a test fails.
        for (var host = 1; host <= names.Length; host++)
        {
            using var listed = await ChildProcess.RunAsync(network.On(host)[0], "netns", "pids", network.On(host)[^1]);
            foreach (var id in listed.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries))
                Kill(int.Parse(id, CultureInfo.InvariantCulture));
        }

        await network.DisposeAsync();
    }

    private static void Kill(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            process.Kill();
        }
        catch (ArgumentException)
        {
            // It has ended meanwhile.
        }
    }
}
