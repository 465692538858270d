using System.Globalization;
using BlackjackCluster.Analysis;
using static BlackjackCluster.Tests.Policies.PolicyFiles;

namespace BlackjackCluster.Tests.Policies;

/// <summary>One file of each kind that people write. Samples/expected.tsv has its arguments and its exact EV.</summary>
public sealed class PolicyFileTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Policies", "Samples");

    public static TheoryData<string, double> Samples() =>
        [
            .. Fields(File.ReadAllText(Path.Combine(Folder, "expected.tsv")), '\t')
                .Skip(1)
                .Select(row => (row[0], double.Parse(row[1], CultureInfo.InvariantCulture))),
        ];

    public static string Text(string name) => File.ReadAllText(Path.Combine(Folder, name));

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_sample_has_its_exact_value(string arguments, double ev)
    {
        var words = arguments.Split(' ');
        var names = words.TakeWhile(word => !word.StartsWith('-')).ToList();
        var file = Load([.. names.Select(name => Path.Combine(Folder, name))], string.Join(' ', words[names.Count..]));
        Assert.Equal(ev, Oracle.For(file.Policy.Cells.Rules).Score(file.Policy).Ev, 1e-9);
    }
}
