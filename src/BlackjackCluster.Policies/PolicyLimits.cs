namespace BlackjackCluster.Policies;

/// <summary>The most that a policy file may hold. docs/reference/policy-files.md states each.</summary>
internal static class PolicyLimits
{
    public const int Bytes = 8 << 20;
    public const int UnpackedBytes = 32 << 20;
    public const int Files = 100;
    public const int Rows = 50_000;
    public const int LongestLine = 10_000;

    /// <summary>Of a workbook, counting the blank ones above and to the left of its data.</summary>
    public const int WorkbookCells = 2_000_000;

    /// <summary>Of JSON, YAML and arrays, with aliases expanded. Also the most entries of a chart.</summary>
    public const int Values = 200_000;
    public const int Nesting = 16;

    /// <summary>A header must be among this many rows that are not blank.</summary>
    public const int HeaderRows = 100;

    public const string Advice = "Check that it is the right file.";
}
