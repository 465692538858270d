using BlackjackCluster.Learning.Parameters;

namespace BlackjackCluster.Learning;

/// <summary>A value for each parameter of a method. Only a command's parameter can be without one.</summary>
internal sealed class Settings
{
    private readonly ParameterValue?[] values;

    private Settings(Method method, ParameterValue?[] values)
    {
        Method = method;
        this.values = values;
    }

    public Method Method { get; }

    public long HandsPerGeneration => Method.HandsPerGeneration(this);

    /// <summary>The parameters that have values, in the method's order.</summary>
    public IEnumerable<(Parameter Parameter, ParameterValue Value)> Values =>
        Method.Parameters.Zip(values).Where(pair => pair.Second is not null).Select(pair => (pair.First, pair.Second!));

    /// <summary>The number that stands for the parameter's value.</summary>
    public double this[Parameter parameter] => parameter.NumberOf(values[IndexOf(parameter)]);

    public static Settings Defaults(Method method) => new(method, [.. method.Parameters.Select(DefaultOf)]);

    public int Whole(Parameter parameter) => (int)this[parameter];

    public bool IsOn(Parameter parameter) => this[parameter] != 0;

    /// <summary>Null if there is no such parameter, or it has no value.</summary>
    public ParameterValue? Find(string name)
    {
        var index = IndexOf(name);
        return index < 0 ? null : values[index];
    }

    public Settings With(Parameter parameter, double value)
    {
        if (!parameter.Accepts(value) && value != parameter.Default)
        {
            var message = $"{parameter.Name}: {value} is not allowed. Use {parameter.Allowed}.";
            throw new ArgumentOutOfRangeException(nameof(value), message);
        }

        return With(IndexOf(parameter), parameter.ValueOf(value));
    }

    public Settings With(string name, double value) => With(Method.Parameters[RequiredIndexOf(name)], value);

    /// <summary>Sets a value that has been checked already.</summary>
    public Settings With(string name, ParameterValue value) => With(RequiredIndexOf(name), value);

    private static ParameterValue? DefaultOf(Parameter parameter) =>
        double.IsNaN(parameter.Default) ? null : parameter.ValueOf(parameter.Default);

    private Settings With(int index, ParameterValue value)
    {
        var changed = values.ToArray();
        changed[index] = value;
        return new Settings(Method, changed);
    }

    private int RequiredIndexOf(string name)
    {
        var index = IndexOf(name);
        return index >= 0
            ? index
            : throw new ArgumentException($"{Method.Name} has no parameter '{name}'.", nameof(name));
    }

    private int IndexOf(string name)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (Method.Parameters[i].Name == name)
                return i;
        }

        return -1;
    }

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
