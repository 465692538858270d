using System.Collections.Frozen;

namespace BlackjackCluster.Learning.Parameters;

internal enum ParameterKind
{
    Real,
    Whole,

    /// <summary>One of <see cref="Parameter.Choices"/>. As a number it is its place in that list.</summary>
    Choice,

    /// <summary>False or true. As a number it is 0 or 1.</summary>
    Flag,
}

/// <summary>
/// A setting of a method. Each of its values is a <see cref="ParameterValue"/>, and can also be read as a number for
/// arithmetic and plots. A released default never changes, because ids leave defaults out.
/// </summary>
internal sealed record Parameter(string Name, string Help, ParameterKind Kind, double Default, double Min, double Max)
{
    /// <summary>The number that stands for <c>auto</c>, in a parameter that <see cref="OnlyCutsWork"/>.</summary>
    public const double Auto = 0;

    private static readonly ParameterValue AutoValue = ParameterValue.OfText("auto");

    public bool ExcludesMin { get; private init; }

    public IReadOnlyList<string> Choices { get; private init; } = [];

    /// <summary>
    /// It only cuts a generation into units: it may be <c>auto</c>, and is no axis and in no id or CSV.
    /// </summary>
    public bool OnlyCutsWork { get; private init; }

    /// <summary>The allowed values, to follow "Use".</summary>
    public string Allowed =>
        Kind switch
        {
            ParameterKind.Choice => $"one of {string.Join(", ", Choices)}",
            ParameterKind.Flag => "true or false",
            ParameterKind.Whole => $"{(OnlyCutsWork ? "auto or " : "")}a whole number from {Min:0} to {Max:0}",
            _ when Max == double.MaxValue => ExcludesMin ? $"a number above {Min}" : $"a number of {Min} or more",
            _ => ExcludesMin ? $"a number above {Min} and at most {Max}" : $"a number from {Min} to {Max}",
        };

    private FrozenDictionary<ParameterValue, int>? ChoicePlaces { get; init; }

    public static Parameter Real(string name, double standard, double min, double max, string help) =>
        new(name, help, ParameterKind.Real, standard, min, max);

    public static Parameter Positive(string name, double standard, double max, string help) =>
        new(name, help, ParameterKind.Real, standard, 0, max) { ExcludesMin = true };

    public static Parameter Whole(string name, long standard, long min, long max, string help) =>
        new(name, help, ParameterKind.Whole, standard, min, max);

    /// <summary>The first choice is the default.</summary>
    public static Parameter Choice(string name, string[] choices, string help) =>
        new(name, help, ParameterKind.Choice, 0, 0, choices.Length - 1)
        {
            Choices = choices,
            ChoicePlaces = PlacesOf(choices.Select(ParameterValue.OfText)),
        };

    /// <summary>False by default.</summary>
    public static Parameter Flag(string name, string help) => new(name, help, ParameterKind.Flag, 0, 0, 1);

    public static Parameter Cut(string name, long max, string help) =>
        new(name, help, ParameterKind.Whole, Auto, 1, max) { OnlyCutsWork = true };

    /// <summary>A command's parameter that takes numbers. It has no default.</summary>
    public static Parameter OfNumbers(string name) =>
        Real(name, double.NaN, double.MinValue, double.MaxValue, help: "");

    /// <summary>
    /// A command's parameter that takes these values. It has no default, and its last choice is none.
    /// </summary>
    public static Parameter OfValues(string name, IReadOnlyList<ParameterValue> values) =>
        new(name, Help: "", ParameterKind.Choice, double.NaN, 0, values.Count)
        {
            Choices = [.. values.Select(value => value.Shown), "(not set)"],
            ChoicePlaces = PlacesOf(values),
        };

    public bool IsDefault(ParameterValue value) => NumberOf(value) == Default;

    public bool Accepts(double number) =>
        (ExcludesMin ? number > Min : number >= Min)
        && number <= Max
        && (Kind == ParameterKind.Real || double.IsInteger(number));

    /// <summary>The value that a number stands for.</summary>
    public ParameterValue ValueOf(double number) =>
        Kind switch
        {
            ParameterKind.Choice => ParameterValue.OfText(Choices[(int)number]),
            ParameterKind.Flag => ParameterValue.OfFlag(number != 0),
            ParameterKind.Whole when OnlyCutsWork && number == Auto => AutoValue,
            ParameterKind.Whole => ParameterValue.OfWhole((long)number),

            // Adding 0 turns -0 into 0, which would otherwise be written, and so identified, differently.
            _ => ParameterValue.OfNumber(number + 0.0),
        };

    /// <summary>The number that stands for a value, or for none. NaN if a parameter of numbers has no number.</summary>
    public double NumberOf(ParameterValue? value)
    {
        if (ChoicePlaces is not null)
            return value is null ? ChoicePlaces.Count : ChoicePlaces[value];
        return OnlyCutsWork && value == AutoValue ? Auto : value?.Number ?? double.NaN;
    }

    /// <summary>The value as a sweep file writes it. Numbers round-trip.</summary>
    public string Format(double number) => Kind == ParameterKind.Choice ? Choices[(int)number] : ValueOf(number).Text;

    private static FrozenDictionary<ParameterValue, int> PlacesOf(IEnumerable<ParameterValue> values) =>
        values.Index().ToFrozenDictionary(choice => choice.Item, choice => choice.Index);
}
