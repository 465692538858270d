namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>Knows how Weights &amp; Biases spells an axis. Read as a map, such an axis would sweep nothing.</summary>
internal static class WandbSpelling
{
    private static readonly string[] Keys =
    [
        "value",
        "values",
        "probabilities",
        "distribution",
        "min",
        "max",
        "mu",
        "sigma",
        "q",
        "samples",
    ];

    /// <summary>The cause of a refusal, with our own spelling. Null for a value that is not spelt that way.</summary>
    public static string? Problem(YamlValue value)
    {
        if (value is not Mapping map || !map.Fields.All(field => Keys.Contains(field.Folded)))
            return null;
        return OurSpelling(map) is { } ours ? $"this is how W&B spells a parameter. Write {ours}." : null;
    }

    private static string? OurSpelling(Mapping map)
    {
        if (Typed("values") is { } values)
            return values;
        if (map.Fields.Count == 1 && Typed("value") is { } value)
            return value;
        if (Typed("min") is not { } low || Typed("max") is not { } high)
            return Typed("distribution") is null ? null : "a list of values, or {uniform: [low, high], samples: 8}";
        var distribution = Field.Fold(Typed("distribution") ?? "") switch
        {
            "intuniform" => "integer",
            "loguniformvalues" => "log-uniform",
            "qloguniformvalues" => "log-integer",
            _ => "uniform",
        };
        return $"{{{distribution}: [{low}, {high}], samples: 8}}";

        string? Typed(string key) => map.Fields.FirstOrDefault(field => field.Folded == key)?.Value.Typed;
    }
}
