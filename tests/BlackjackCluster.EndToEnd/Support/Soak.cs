namespace BlackjackCluster.EndToEnd.Support;

/// <summary>With <c>BJC_SOAK=1</c> nodes keep the product's own time-outs, and faults last for minutes. Without it every test has a quick form.</summary>
internal static class Soak
{
    public static bool IsOn => Environment.GetEnvironmentVariable("BJC_SOAK") == "1";

    public static T Pick<T>(T quick, T soak) => IsOn ? soak : quick;
}
