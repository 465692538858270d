using BlackjackCluster.Game;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning.Shoes;

/// <summary>
/// The optimizers of a finite shoe. They have the names of the infinite shoe's, and their own parameters.
/// </summary>
internal static class ShoeMethods
{
    public static IReadOnlyList<Method> All { get; } =
    [LinearReinforce.Method, SystemSpsa.Method, SystemCem.Method, LinearQLearning.Method];

    /// <summary>Makes an untrained optimizer. Only those that search a counting system are shown the chart.</summary>
    public static IShoeOptimizer Create(Settings settings, ShoeRules rules, Policy chart, long seed) =>
        ((ShoeMethod)settings.Method).CreateForShoe(rules, chart, settings, seed);
}

/// <summary>A <see cref="Method"/> that needs a finite shoe.</summary>
internal sealed record ShoeMethod(
    string Name,
    string Help,
    long DefaultHands,
    IReadOnlyList<Parameter> Parameters,
    Func<Settings, long> HandsPerGeneration,
    Func<ShoeRules, Policy, Settings, long, IShoeOptimizer> CreateForShoe
)
    : Method(Name, Help, DefaultHands, Parameters, HandsPerGeneration, (_, _, _) =>
        throw new NotSupportedException($"This {Name} needs a finite shoe.")
    );
