using BlackjackCluster.Analysis.Statistics;
using BlackjackCluster.Learning;
using BlackjackCluster.Learning.Parameters;
using BlackjackCluster.Reports.Drawing;
using BlackjackCluster.Sweeps;
using BlackjackCluster.Sweeps.Runs;
using BlackjackCluster.Sweeps.Searching;

namespace BlackjackCluster.Reports.Figures;

/// <summary>Something that varies among one method's configs, and where each of them lies on it.</summary>
/// <param name="Name">A parameter's, or <c>rules</c>.</param>
/// <param name="Places">For each config its column or its number. NaN where a command's parameter has no number.</param>
internal sealed record SweptParameter(string Name, IReadOnlyList<double> Places)
{
    /// <summary>A parameter with up to this many numbers gets a column for each. One with more gets an axis.</summary>
    private const int MostColumns = 5;

    private const int CellsOfAnAxis = 32;

    /// <summary>The names of its columns, or null if its values lie along an axis.</summary>
    public IReadOnlyList<string>? Columns { get; private init; }

    public bool IsLog { get; private init; }

    public static List<SweptParameter> Among(IReadOnlyList<Config> configs, Method method, Sweep sweep)
    {
        List<SweptParameter> swept =
        [
            .. method
                .Parameters.Where(parameter => !parameter.OnlyCutsWork)
                .Select(parameter => Of(parameter, configs, SearchedRange(sweep, method, parameter))),
            OfRules(configs),
        ];
        return swept.FindAll(parameter => parameter.Places.Distinct().Skip(1).Any());
    }

    /// <summary>An axis is cut evenly on its own scale, and has one more cell for configs without a number.</summary>
    public Factor ToFactor()
    {
        if (Columns is not null)
            return new Factor(Columns.Count, [.. Places.Select(place => (int)place)]);

        // Halving keeps the width of the widest range finite.
        List<double> scaled = [.. Places.Select(place => IsLog ? Math.Log(place) : place / 2)];
        var numbers = scaled.FindAll(double.IsFinite);
        var low = numbers.Min();
        var width = numbers.Max() - low;
        return new Factor(CellsOfAnAxis + (numbers.Count < scaled.Count ? 1 : 0), scaled.ConvertAll(CellOf));

        int CellOf(double place) =>
            double.IsNaN(place)
                ? CellsOfAnAxis
                : Math.Min((int)((place - low) / width * CellsOfAnAxis), CellsOfAnAxis - 1);
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return Averages.Mean(sorted.AsSpan((sorted.Length - 1) / 2, 2 - sorted.Length % 2));
    }

    private static SweptParameter Of(Parameter parameter, IReadOnlyList<Config> configs, RangeAxis? searched)
    {
        double[] numbers = [.. configs.Select(config => config.Settings[parameter])];
        double[] levels = [.. numbers.Where(double.IsFinite).Distinct().Order()];
        var hasNames = parameter.Kind is ParameterKind.Choice or ParameterKind.Flag;
        if (levels.Length > MostColumns && !hasNames)
        {
            // A search crowds its values together, so they no longer show the scale that they were drawn on.
            var isLog = searched is null ? IsGeometric(levels) : searched.IsLogarithmic && levels[0] > 0;
            return new SweptParameter(parameter.Name, numbers) { IsLog = isLog };
        }

        Func<double, string> nameOf = hasNames ? parameter.Format : Numbers.Short;
        var columns = levels.Select(nameOf).ToList();
        var others = configs.Where((_, config) => double.IsNaN(numbers[config])).Select(TextOf).Distinct().ToList();
        var places = configs.Zip(numbers, double (config, number) =>
            double.IsNaN(number) ? levels.Length + others.IndexOf(TextOf(config)) : Array.BinarySearch(levels, number)
        );
        return new SweptParameter(parameter.Name, [.. places]) { Columns = [.. columns, .. others] };

        string TextOf(Config config) => config.Settings.Find(parameter.Name)?.Shown ?? "(not set)";
    }

    private static SweptParameter OfRules(IReadOnlyList<Config> configs)
    {
        var sets = configs.Select(config => config.Problem).Distinct().ToList();
        return new SweptParameter("rules", [.. configs.Select(config => sets.IndexOf(config.Problem))])
        {
            Columns = sets.ConvertAll(problem => problem.Id),
        };
    }

    private static RangeAxis? SearchedRange(Sweep sweep, Method method, Parameter parameter) =>
        sweep
            .Searches.Where(search => search.Start.Method.Name == method.Name)
            .SelectMany(search => search.Axes.OfType<RangeAxis>())
            .FirstOrDefault(axis => axis.Name == parameter.Name);

    /// <summary>Whether the values lie more evenly on a log axis than on a plain one.</summary>
    private static bool IsGeometric(double[] levels) =>
        levels[0] > 0 && levels[^1] >= 8 * levels[0] && Median(levels) < (levels[0] + levels[^1]) / 3.5;
}
