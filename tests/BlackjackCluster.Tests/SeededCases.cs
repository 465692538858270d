using CsCheck;

namespace BlackjackCluster.Tests;

/// <summary>CsCheck's own <c>seed</c> fixes the first case alone, and takes the rest from the clock.</summary>
internal static class SeededCases
{
    /// <summary>The same cases in every run, on one thread. With <c>BJC_SOAK=1</c>, new ones each time.</summary>
    public static Gen<T> Seeded<T>(this Gen<T> cases) =>
        Environment.GetEnvironmentVariable("BJC_SOAK") == "1" ? cases : new OwnStream<T>(cases);

    private sealed class OwnStream<T>(Gen<T> cases) : Gen<T>
    {
        private readonly PCG stream = new(stream: 1, seed: 1);

        public override T Generate(PCG pcg, Size? min, out Size size) => cases.Generate(stream, min, out size);
    }
}
