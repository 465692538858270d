using BlackjackCluster.Game;
using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning;

/// <summary>An optimizer as sweep files name it.</summary>
/// <param name="Name">The value of <c>method</c>.</param>
/// <param name="Help">One line for commented sweep files.</param>
/// <param name="DefaultHands">The budget where a sweep gives none.</param>
/// <param name="Parameters">In the order of files and columns.</param>
/// <param name="HandsPerGeneration">Every hand that a generation deals.</param>
/// <param name="Create">Makes the untrained optimizer from the cells, the settings and the seed.</param>
internal record Method(
    string Name,
    string Help,
    long DefaultHands,
    IReadOnlyList<Parameter> Parameters,
    Func<Settings, long> HandsPerGeneration,
    Func<CellTable, Settings, long, IOptimizer> Create
);
