using System.Xml.Linq;
using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

/// <summary>Runs <c>tests/python</c>, so that one command tests both languages.</summary>
public sealed class PythonTests
{
    [Fact]
    public async Task The_package_passes_its_tests()
    {
        var python = await Python.NeededAsync("hypothesis");
        var report = Path.Combine(Python.Checkout, "artifacts", "python", "pytest.xml");
        using var pytest = await python.RunAsync(
            TimeSpan.FromMinutes(40),
            ["-m", "pytest", "tests/python", "-q", $"--junit-xml={report}"]
        );
        TestContext.Current.TestOutputHelper?.WriteLine(pytest.Output.Split('\n')[^1]);
        Assert.True(pytest.ExitCode == 0, $"{pytest.Output}\n{pytest.Errors}");

        var skips = XDocument.Load(report).Descendants("skipped").Select(skip => (string?)skip.Attribute("message"));
        Assert.SkipWhen(skips.Any(), $"The other Python tests passed, but: {string.Join(" ", skips.Distinct())}");
    }
}
