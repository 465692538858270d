using System.Security.Cryptography;
using System.Text;
using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Samplers;

namespace BlackjackCluster.Sweeps.Searching;

/// <summary>The search of one entry's random axes, at one point of its grid and under one rule set.</summary>
/// <param name="Start">A config with that point's values. Each proposal replaces those of the axes.</param>
/// <param name="Axes">In the order of their names, so that their order in the file decides nothing.</param>
/// <param name="Samples">The number of proposals.</param>
/// <param name="Sampler">Makes them.</param>
/// <param name="Objective">In words, all that decides a config's result but the config.</param>
internal sealed record Search(
    Config Start,
    IReadOnlyList<RandomAxis> Axes,
    int Samples,
    ISampler Sampler,
    string Objective
)
{
    private const int KeyBytes = 16;

    /// <summary>Names the sequence of proposals in a store. More samples continue it, so they are left out.</summary>
    public string Key
    {
        get
        {
            var description = string.Join('\n', [Start.Id, Objective, $"{Sampler}", .. Axes.Select(axis => axis.Text)]);
            return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(description)), 0, KeyBytes);
        }
    }

    public static Settings SettingsAt(Settings start, IReadOnlyList<RandomAxis> axes, double[] point) =>
        axes.Zip(point)
            .Aggregate(start, (settings, draw) => settings.With(draw.First.Name, draw.First.At(draw.Second)));

    public Config ConfigAt(double[] point) =>
        new(Start.Problem, SettingsAt(Start.Settings, Axes, point), Start.Hands, Start.Command, Start.Label);
}
