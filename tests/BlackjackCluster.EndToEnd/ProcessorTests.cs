using System.Runtime.Intrinsics;
using System.Security.Cryptography;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

/// <summary>Every method, the simulators and the oracle give the recorded bits on every kind of processor.</summary>
public sealed class ProcessorTests : IDisposable
{
    private const string Fingerprint = "BlackjackCluster.Fingerprint";

    private const string EveryMethod = """
        name: trial
        rules: [vegas-s17, gymnasium]
        optimizers:
          - {method: reinforce, hands: 2e4, sharing: [none, nearby]}
          - {method: spsa, hands: 3e4}
          - {method: cem, hands: 5e4}
          - {method: q-learning, hands: 2e4}
        """;

    /// <summary>The recorded lines of the first two come from the libraries of version 1.0.0.</summary>
    private static readonly string[] RuleSets =
    [
        "vegas-s17",
        "h17-surrender",
        "peek=false,resplit-aces=true",
        "gymnasium-natural",
        "six-deck",
        "decks=1,penetration=0.75,max-hands=2,surrender=true,peek=false",
    ];

    private readonly Lab lab = new();

    /// <summary>A variable of the runtime's, and the widths that it leaves to a processor with AVX-512.</summary>
    public static TheoryData<string?, string?, string> Widths { get; } =
        new()
        {
            { null, null, "256 and 512 bits" },
            { "DOTNET_MaxVectorTBitWidth", "512", "512 and 512 bits" },
            { "DOTNET_EnableAVX512", "0", "256 and 256 bits" },
            { "DOTNET_EnableAVX2", "0", "128 and 128 bits" },
        };

    public static TheoryData<string?, string?> Variables => [.. Widths.Select(row => (row.Data.Item1, row.Data.Item2))];

    public void Dispose() => lab.Dispose();

    [Theory]
    [MemberData(nameof(Widths))]
    public async Task Every_vector_width_gives_the_recorded_bits(string? variable, string? value, string widths)
    {
        if (variable is not null)
            lab.Variables[variable] = value;
        var program = Lab.TestHost.Replace("BlackjackCluster.TestHost", Fingerprint, StringComparison.Ordinal);
        var run = await lab.Launch(program, RuleSets).ExitAsync(0);

        Assert.Equal(Recorded("fingerprint.txt"), run.Output.Split('\n'));

        // A machine without AVX-512 runs the widest vectors that it has.
        if (Vector512.IsHardwareAccelerated)
            Assert.Contains(widths, run.Errors);
    }

    /// <summary>
    /// The hashes are those that sha256sum gave for the results of version 1.0.0. Only the policies are held to them,
    /// since the tables have gained columns.
    /// </summary>
    [Theory]
    [Slow]
    [MemberData(nameof(Variables))]
    public async Task The_presets_give_the_released_policies_at_every_vector_width(string? variable, string? value)
    {
        if (variable is not null)
            lab.Variables[variable] = value;
        foreach (var preset in (string[])["paper", "solve", "tuned"])
            await lab.RunAsync("run", preset, "--seeds", Soak.Pick("1", "1..10"));

        var results = lab.PathOf("results");
        var hashes = Directory
            .GetFiles(results, "*.csv", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(Path.GetDirectoryName(file)) == "policies")
            .Select(file => $"{Sha256(file)}  {Path.GetRelativePath(results, file).Replace('\\', '/')}");
        var released = Recorded(Soak.Pick("released-one-seed.sha256", "released-ten-seeds.sha256"));
        Assert.Equal(
            released.Where(line => line.Contains("/policies/", StringComparison.Ordinal)).Order(),
            hashes.Order()
        );
    }

    /// <summary>The soak form also runs a sweep with bjc itself, which takes a minute under the emulator.</summary>
    [Fact]
    [Slow]
    public async Task Every_method_gives_the_same_bytes_on_arm64()
    {
        var run = await Arm64.RunAsync(lab, $"tests/{Fingerprint}", Fingerprint, RuleSets);
        Assert.Contains("Arm64, 128 and 128 bits", run.Errors);
        Assert.Equal(Recorded("fingerprint.txt"), run.Output.Split('\n'));

        if (Soak.IsOn)
        {
            await Arm64.RunAsync(lab, "src/BlackjackCluster.Cli", "bjc", "run", lab.Write("trial.yaml", EveryMethod));
            await Trial.AssertSameAsOneProcessAsync(EveryMethod, lab.PathOf("results/trial"));
        }
    }

    private static string[] Recorded(string name) =>
        File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Fixtures", name));

    private static string Sha256(string file) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)));
}
