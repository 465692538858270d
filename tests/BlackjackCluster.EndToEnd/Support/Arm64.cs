namespace BlackjackCluster.EndToEnd.Support;

/// <summary>Runs a project of this checkout as a linux-arm64 program, under QEMU.</summary>
internal static class Arm64
{
    /// <summary>Builds the project in the lab and runs its program, which must succeed.</summary>
    public static async Task<ChildProcess> RunAsync(
        Lab lab,
        string project,
        string program,
        params IEnumerable<string> arguments
    )
    {
        var emulator = Needs.Program("qemu-aarch64-static");
        var libraries = Path.Combine(Python.Checkout, "artifacts", "arm64-root");
        Needs.That(Directory.Exists(libraries), "the libraries that .ci/arm64-root unpacks");

        var output = lab.PathOf($"arm64-{program}");
        string[] publish = ["publish", Path.Combine(Python.Checkout, project), "--output", output];
        string[] target = ["--runtime", "linux-arm64", "--self-contained"];
        string[] isolated = ["--artifacts-path", lab.PathOf("artifacts"), "--disable-build-servers"];
        string[] quick = ["-p:RunAnalyzers=false", "-p:PublishReadyToRun=false"];
        await lab.Launch("dotnet", [.. publish, .. target, .. isolated, .. quick]).ExitAsync(0);

        // The emulator does not notice code that is written through a second mapping of its memory.
        lab.Variables["DOTNET_EnableWriteXorExecute"] = "0";
        return await lab.Launch(emulator, ["-L", libraries, Path.Combine(output, program), .. arguments]).ExitAsync(0);
    }
}
