using BlackjackCluster.Analysis;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;
using PublicApiGenerator;

namespace BlackjackCluster.Tests.Libraries;

public sealed class PublicApiTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Libraries");

    [Theory]
    [InlineData(typeof(Rules))]
    [InlineData(typeof(Training))]
    [InlineData(typeof(Oracle))]
    public void The_public_API_is_the_approved_one(Type member)
    {
        var name = member.Assembly.GetName().Name;
        var api =
            member
                .Assembly.GeneratePublicApi(new ApiGeneratorOptions { IncludeAssemblyAttributes = false })
                .ReplaceLineEndings("\n")
                .TrimEnd() + "\n";
        var received = Path.Combine(Folder, $"{name}.received.txt");
        File.WriteAllText(received, api);

        Assert.True(
            api == Read($"{name}.approved.txt"),
            $"The public API changed. If that is meant, copy {received} over tests/BlackjackCluster.Tests/Libraries/{name}.approved.txt."
        );
    }

    [Fact]
    public void The_manual_names_every_public_type()
    {
        var manual = Read("libraries.md");
        Assert.All(
            new[] { typeof(Rules), typeof(Training), typeof(Oracle) }.SelectMany(member =>
                member.Assembly.GetExportedTypes()
            ),
            type => Assert.Contains($"`{type.Name}`", manual)
        );
    }

    [Fact]
    public void The_manuals_example_is_the_compiled_one_and_prints_what_the_manual_shows()
    {
        var manual = Read("libraries.md");
        var body = Read("LibraryExample.cs").Split("    {\n", 2)[1].Split("\n    }\n")[0];
        using var output = new StringWriter { NewLine = "\n" };
        LibraryExample.Run(output);

        Assert.Contains(body.Replace("\n        ", "\n").TrimStart().Replace("output.", "Console."), manual);
        Assert.True(manual.Contains($"```text\n{output}```"), $"The example now prints:\n{output}");
    }

    private static string Read(string file) => File.ReadAllText(Path.Combine(Folder, file)).ReplaceLineEndings("\n");
}
