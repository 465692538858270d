using System.Text;
using BlackjackCluster.Policies;
using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

public sealed class PolicyLimitsTests
{
    [Theory]
    [InlineData("packed", "unpacked, it is larger than the limit")]
    [InlineData("sparse", "a workbook has at most")]
    [InlineData("many values", "at most 200,000 values")]
    [InlineData("deep", "16 levels")]
    [InlineData("aliases", "with aliases expanded")]
    [InlineData("huge array", "an array has at most")]
    [InlineData("short array", "cut short")]
    [InlineData("no workbook", "no Excel workbook")]
    public void A_file_past_a_limit_or_damaged_is_refused(string kind, string cause)
    {
        var doubling = Enumerable
            .Range(1, 9)
            .Select(level => $"k{level}: &k{level} [{string.Join(',', Enumerable.Repeat($"*k{level - 1}", 9))}]\n");
        var corner = Enumerable.Repeat<string[]>([], 2000).Append([.. Enumerable.Repeat("", 2000), "x"]);
        var file = kind switch
        {
            "packed" => ("p.xlsx", SavedFiles.Zip(("xl/sharedStrings.xml", new byte[PolicyLimits.UnpackedBytes + 1]))),
            "sparse" => ("p.xlsx", SavedFiles.Workbook(("Sheet", SavedFiles.Worksheet(corner)))),
            "many values" => ("p.json", Encoding.UTF8.GetBytes($"[{string.Join(',', new int[PolicyLimits.Values])}]")),
            "deep" => ("p.json", Encoding.UTF8.GetBytes(new string('[', 100_000))),
            "aliases" => ("p.yaml", Encoding.UTF8.GetBytes("k0: &k0 H\n" + string.Concat(doubling))),
            "huge array" => ("p.npy", SavedFiles.NumPy("<f8", [1L << 40, 1L << 40], [])),
            "short array" => ("p.npy", SavedFiles.NumPy("<f8", [32, 11, 2, 2], new byte[8])),
            _ => ("p.ods", SavedFiles.Zip(("content.xml", [1]))),
        };
        Assert.Contains(cause, Refusal(() => Load("", file)));
    }
}
