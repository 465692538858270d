namespace BlackjackCluster.Sweeps.SweepFiles;

/// <summary>What a sweep file may ask for. docs/reference/sweep-file.md states the same figures.</summary>
internal static class SweepLimits
{
    /// <summary>For the file, for what its aliases add to it, and for its form with every default filled in.</summary>
    public const int Bytes = 1 << 20;

    public const int Nesting = 16;

    /// <summary>Within one value of a command's params.</summary>
    public const int ValueNesting = 10;

    /// <summary>The names that the commands of one sweep give their params, each of which is a column.</summary>
    public const int Params = 256;

    public const int Entries = 5000;

    /// <summary>Each has to be solved when the sweep is read.</summary>
    public const int RuleSets = 500;

    public const int Runs = 250_000;

    /// <summary>Per run. Times <see cref="Runs"/>, it still fits a long.</summary>
    public const long Hands = 10_000_000_000_000;

    public const int NameLength = 64;

    /// <summary>Nearer to 1, halving would take a rung for each config that it drops.</summary>
    public const double Keep = 0.9;
}
