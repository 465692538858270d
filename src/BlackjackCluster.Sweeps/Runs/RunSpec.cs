using BlackjackCluster.Learning;
using BlackjackCluster.Sweeps.Problems;

namespace BlackjackCluster.Sweeps.Runs;

/// <summary>A run as it is described to another node.</summary>
internal sealed partial class RunSpec
{
    public static RunSpec Of(Config config, long seed)
    {
        var spec = new RunSpec
        {
            Problem = config.Problem.Id,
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

    public Problem ReadProblem() => ProblemKinds.Parse(Problem);

    public Settings Settings(Problem problem) =>
        Parameters.Aggregate(
            Learning.Settings.Defaults(
                problem.Methods.FirstOrDefault(method => method.Name == Method)
                    ?? throw new NotSupportedException($"This node has no method '{Method}'.")
            ),
            (settings, parameter) => settings.With(parameter.Key, parameter.Value)
        );

    public ITrainable Untrained()
    {
        var problem = ReadProblem();
        return problem.Untrained(Settings(problem), Seed);
    }
}
