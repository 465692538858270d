using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Learning.ParameterSharing;

namespace BlackjackCluster.Learning;

/// <summary>
/// The <c>sharing</c> parameter. Logits only rank the moves of one cell, so kinds that equate payoffs say nothing about
/// them.
/// </summary>
internal static class SharingChoice
{
    private const string Help = "which cells share what is learned; each kind adds to the one before";

    public static Parameter OfLogits { get; } =
        Parameter.Choice("sharing", ["none", "hands", "totals", "nearby"], Help);

    public static Parameter OfValues { get; } =
        Parameter.Choice("sharing", ["none", "hands", "totals", "stands", "draws"], Help) with
        {
            Default = 4,
        };

    public static Sharing Kind(this Settings settings, Parameter choice) =>
        Enum.Parse<Sharing>(choice.Format(settings[choice]), ignoreCase: true);
}
