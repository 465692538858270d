using System.Globalization;

namespace BlackjackCluster.TestHost;

/// <summary>What to break in a test host.</summary>
/// <param name="Brake">While this file exists every unit also waits, so a sweep lasts until the test lets it end.</param>
/// <param name="BrakeMilliseconds">How long.</param>
/// <param name="ThrowingSeed">Every unit of a run with this seed throws.</param>
/// <param name="Streams">The version of random streams to claim.</param>
/// <param name="Turns">How many simulators may work at once, whatever the cores.</param>
internal sealed record Faults(string? Brake, int BrakeMilliseconds, int? ThrowingSeed, int? Streams, int? Turns)
{
    public const string BrakeVariable = "BJC_TEST_BRAKE",
        BrakeTimeVariable = "BJC_TEST_BRAKE_MS";
    public const string ThrowingSeedVariable = "BJC_TEST_THROWING_SEED",
        StreamsVariable = "BJC_TEST_STREAMS";
    public const string TurnsVariable = "BJC_TEST_TURNS";

    /// <summary>What a host prints once work has really reached a simulator.</summary>
    public const string FirstBrakedUnit = "A unit is under way.";

    public static Faults FromEnvironment() =>
        new(
            Environment.GetEnvironmentVariable(BrakeVariable),
            Number(BrakeTimeVariable) ?? 25,
            Number(ThrowingSeedVariable),
            Number(StreamsVariable),
            Number(TurnsVariable)
        );

    private static int? Number(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
