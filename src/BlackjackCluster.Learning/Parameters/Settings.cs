namespace BlackjackCluster.Learning;

/// <summary>A value for each parameter of a method.</summary>
internal sealed class Settings
{
    private readonly double[] values;

    private Settings(Method method, double[] values) => (Method, this.values) = (method, values);

    public Method Method { get; }

    public long HandsPerGeneration => Method.HandsPerGeneration(this);

    public double this[Parameter parameter] => values[IndexOf(parameter)];

    public static Settings Defaults(Method method) =>
        new(method, [.. method.Parameters.Select(parameter => parameter.Default)]);

    public int Whole(Parameter parameter) => (int)this[parameter];

    public bool IsOn(Parameter parameter) => this[parameter] != 0;

    public Settings With(Parameter parameter, double value)
    {
        if (!parameter.Accepts(value) && value != parameter.Default)
            throw new ArgumentOutOfRangeException(
                nameof(value),
                $"{parameter.Name}: {value} is not allowed. Use {parameter.Allowed}."
            );
        double[] changed = [.. values];

        // Adding 0 turns -0 into 0, which would otherwise be written, and so identified, differently.
        changed[IndexOf(parameter)] = value + 0.0;
        return new Settings(Method, changed);
    }

    public Settings With(string name, double value) =>
        With(
            Method.Parameters.FirstOrDefault(parameter => parameter.Name == name)
                ?? throw new ArgumentException($"{Method.Name} has no parameter '{name}'.", nameof(name)),
            value
        );

    private int IndexOf(Parameter parameter)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (ReferenceEquals(Method.Parameters[i], parameter))
                return i;
        }

        throw new ArgumentException($"{Method.Name} has no parameter '{parameter.Name}'.", nameof(parameter));
    }
}
