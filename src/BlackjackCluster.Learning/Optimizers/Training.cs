using BlackjackCluster.Game;
using BlackjackCluster.Game.Simulation;
using BlackjackCluster.Game.Text;
using BlackjackCluster.Learning.Optimizers;

namespace BlackjackCluster.Learning;

/// <summary>
/// Trains one run on the calling thread. The policy is the one that a sweep with the same settings gives.
/// </summary>
public static class Training
{
    /// <summary>The names of the optimizers.</summary>
    public static IReadOnlyList<string> MethodNames => [.. Methods.All.Select(method => method.Name)];

    /// <summary>Trains for as many whole generations as fit in <paramref name="hands"/>.</summary>
    /// <param name="method">One of <see cref="MethodNames"/>.</param>
    /// <param name="rules">The game.</param>
    /// <param name="hands">The budget.</param>
    /// <param name="seed">The run's seed.</param>
    /// <param name="parameters">
    /// Changes to the defaults, named as in sweep files. A flag is 0 or 1, and a choice is its place from 0.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The method or a parameter is unknown, or a value is out of range.
    /// </exception>
    /// <exception cref="ArithmeticException">The run diverged.</exception>
    public static Policy Train(
        string method,
        Rules rules,
        long hands,
        long seed,
        IReadOnlyDictionary<string, double>? parameters = null
    )
    {
        if (Methods.Find(method) is not { } found)
        {
            var message = $"'{method}' is not a method. {Spelling.Suggest(method, MethodNames)}";
            throw new ArgumentException(message, nameof(method));
        }

        var settings = Settings.Defaults(found);
        foreach (var (name, value) in parameters ?? new Dictionary<string, double>())
            settings = settings.With(name, value);
        ArgumentOutOfRangeException.ThrowIfLessThan(hands, settings.HandsPerGeneration);

        var optimizer = settings.Method.Create(CellTable.For(rules), settings, seed);
        var tally = new Tally(optimizer.TallyLength);
        var generations = hands / settings.HandsPerGeneration;
        for (long generation = 0; generation < generations; generation++)
            optimizer.Advance(generation, tally);
        return optimizer.State.IsFinite
            ? optimizer.CurrentPolicy()
            : throw new ArithmeticException("The run diverged: its parameters are no longer finite.");
    }
}
