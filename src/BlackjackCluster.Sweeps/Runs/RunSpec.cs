using BlackjackCluster.Game;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Sweeps.Runs;

/// <summary>A run as it is described to another node.</summary>
internal sealed partial class RunSpec
{
    public static RunSpec Of(Config config, long seed)
    {
        var spec = new RunSpec
        {
            Rules = config.Rules.ToString(),
            Method = config.Method.Name,
            Seed = seed,
        };
        if (config.Command is { } command)
        {
            spec.Command = CommandSpec.Of(command, config.ParamsJson, config.Hands);
            return spec;
        }

        foreach (var parameter in config.Method.Parameters)
        {
            if (config.Settings[parameter] != parameter.Default)
                spec.Parameters.Add(parameter.Name, config.Settings[parameter]);
        }

        return spec;
    }

    public Settings Settings() =>
        Parameters.Aggregate(
            Learning.Parameters.Settings.Defaults(
                Methods.Find(Method) ?? throw new NotSupportedException($"This node has no method '{Method}'.")
            ),
            (settings, parameter) => settings.With(parameter.Key, parameter.Value)
        );

    public IOptimizer Untrained()
    {
        var settings = Settings();
        return settings.Method.Create(CellTable.For(Game.Rules.Parse(Rules)), settings, Seed);
    }
}
