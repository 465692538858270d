using System.Globalization;

namespace BlackjackCluster.Learning;

internal enum ParameterKind
{
    Real,
    Whole,

    /// <summary>One of <see cref="Parameter.Choices"/>, held as its place in that list.</summary>
    Choice,

    /// <summary>0 or 1, written false or true.</summary>
    Flag,
}

/// <summary>A setting of an optimizer. Every kind of value is held as a double. A released default never changes: ids leave defaults out.</summary>
internal sealed record Parameter(string Name, string Help, ParameterKind Kind, double Default, double Min, double Max)
{
    /// <summary>The value of <c>auto</c>, for a parameter that is <see cref="OnlyCutsWork"/>.</summary>
    public const double Auto = 0;

    public bool ExcludesMin { get; private init; }

    public IReadOnlyList<string> Choices { get; private init; } = [];

    /// <summary>It only cuts a generation into units: it may be <c>auto</c>, is never an axis, and is in no id and no CSV.</summary>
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

    public static Parameter Real(string name, double standard, double min, double max, string help) =>
        new(name, help, ParameterKind.Real, standard, min, max);

    public static Parameter Positive(string name, double standard, double max, string help) =>
        Real(name, standard, 0, max, help) with
        {
            ExcludesMin = true,
        };

    public static Parameter Whole(string name, long standard, long min, long max, string help) =>
        new(name, help, ParameterKind.Whole, standard, min, max);

    /// <summary>The first choice is the default.</summary>
    public static Parameter Choice(string name, string[] choices, string help) =>
        new(name, help, ParameterKind.Choice, 0, 0, choices.Length - 1) { Choices = choices };

    /// <summary>False by default.</summary>
    public static Parameter Flag(string name, string help) => new(name, help, ParameterKind.Flag, 0, 0, 1);

    public static Parameter Cut(string name, long max, string help) =>
        new(name, help, ParameterKind.Whole, Auto, 1, max) { OnlyCutsWork = true };

    public bool Accepts(double value) =>
        (ExcludesMin ? value > Min : value >= Min)
        && value <= Max
        && (Kind == ParameterKind.Real || double.IsInteger(value));

    /// <summary>The value as a sweep file writes it. Numbers round-trip.</summary>
    public string Format(double value) =>
        Kind switch
        {
            ParameterKind.Choice => Choices[(int)value],
            ParameterKind.Flag => value == 0 ? "false" : "true",
            _ when OnlyCutsWork && value == Auto => "auto",
            _ => value.ToString("R", CultureInfo.InvariantCulture),
        };
}
