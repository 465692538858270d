using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Optimizers;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Tests.Learning;

/// <summary>A method with its settings, rules and seed, from which tests make as many optimizers as they need.</summary>
internal sealed record Trial(Settings Settings, Rules Rules, long Seed = 1)
{
    /// <summary>The registered methods, and the manual's example.</summary>
    public static Method[] AllMethods { get; } =
    [.. Methods.All.Append(HillClimb.Method).DistinctBy(method => method.Name)];

    public CellTable Cells => CellTable.For(Rules);

    /// <summary>Reads a method and changes to its defaults, such as <c>spsa pairs=3 sharing=hands</c>.</summary>
    public static Trial Of(string text)
    {
        var words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words[1..]
            .Aggregate(
                new Trial(Settings.Defaults(AllMethods.Single(method => method.Name == words[0])), Rules.Default),
                (trial, word) => trial.With(word)
            );
    }

    public Trial With(string change)
    {
        var (name, text) = (change.Split('=')[0], change.Split('=')[1]);
        var parameter = Settings.Method.Parameters.Single(parameter => parameter.Name == name);
        var value = parameter.Kind is ParameterKind.Choice or ParameterKind.Flag
            ? Enumerable.Range(0, (int)parameter.Max + 1).Single(place => parameter.Format(place) == text)
            : double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);
        return this with { Settings = Settings.With(parameter, value) };
    }

    public IOptimizer Untrained() => Settings.Method.Create(Cells, Settings, Seed);

    public IOptimizer After(long generations)
    {
        var optimizer = Untrained();
        var tally = new Tally(optimizer.TallyLength);
        for (var generation = 0; generation < generations; generation++)
            optimizer.Advance(generation, tally);
        return optimizer;
    }

    public PolicyScore Score(long hands) =>
        Oracle.For(Rules).Score(After(hands / Settings.HandsPerGeneration).CurrentPolicy());

    /// <summary>The scores of seeds 1 and up.</summary>
    public PolicyScore[] Scores(long hands, int seeds) =>
        [.. Enumerable.Range(1, seeds).Select(seed => (this with { Seed = seed }).Score(hands))];
}
