using System.Runtime.Intrinsics.X86;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.Figures;

/// <summary>
/// The study's compute and the speed of dealing at each vector width, beside another build. The two take turns.
/// </summary>
internal static class VectorWidths
{
    private const int Turns = 15;

    private static readonly (string Name, string? Variable)[] Widths =
    [
        ("AVX2 alone", "DOTNET_EnableAVX512"),
        ("128 bits", "DOTNET_EnableAVX2"),
        .. Avx512F.IsSupported ? [("AVX-512, with no setting", null)] : Array.Empty<(string, string?)>(),
    ];

    public static async Task CompareAsync(string ours, string theirs)
    {
        List<Turn>[] turns = [.. Widths.Select(_ => new List<Turn>())];
        for (var turn = 0; turn < Turns; turn++)
        {
            foreach (var (width, taken) in Widths.Zip(turns))
                taken.Add(new Turn(await SampleAsync(ours, width.Variable), await SampleAsync(theirs, width.Variable)));
        }

        foreach (var ((name, _), taken) in Widths.Zip(turns))
        {
            PrintBoth($"{name}, one seed of the study", taken, sample => sample.ComputeSeconds, "F3", "s");
            PrintBoth($"{name}, dealing", taken, sample => sample.MillionRoundsPerSecond, "F0", "M rounds/s");
        }

        var narrowToAvx2 = turns[1]
            .Zip(turns[0], (narrow, avx2) => narrow.Ours.ComputeSeconds / avx2.Ours.ComputeSeconds);
        Measure.Print("the study at 128 bits, against this build with AVX2", narrowToAvx2, "F2", "times");
    }

    private static void PrintBoth(
        string figure,
        List<Turn> turns,
        Func<Sample, double> read,
        string format,
        string unit
    )
    {
        Measure.Print(figure, turns.Select(turn => read(turn.Ours)), format, unit);
        Measure.Print("  the other build", turns.Select(turn => read(turn.Theirs)), format, unit);
        Measure.Print(
            "  this against the other",
            turns.Select(turn => read(turn.Ours) / read(turn.Theirs)),
            "F3",
            "times"
        );
    }

    private static async Task<Sample> SampleAsync(string program, string? turnedOff)
    {
        using var lab = new Lab();
        if (turnedOff is not null)
            lab.Variables[turnedOff] = "0";
        await lab.Launch(program, Measure.OneSeedOnOneThread).ExitAsync(0);

        var hands = turnedOff == "DOTNET_EnableAVX2" ? "3e7" : "2e8";
        var dealt = await lab.Launch(program, ["simulate", "--hands", hands, "--threads", "1", "--json"]).ExitAsync(0);
        return new Sample(Measure.ComputeSeconds(lab), (double)dealt.Json["hands_per_second"]! / 1e6);
    }

    private sealed record Sample(double ComputeSeconds, double MillionRoundsPerSecond);

    private sealed record Turn(Sample Ours, Sample Theirs);
}
