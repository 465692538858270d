using System.Text.RegularExpressions;

namespace BlackjackCluster.Tests;

/// <summary>Holds the source to the layout in docs/architecture.md. It finds imports by the types that files name.</summary>
public sealed partial class ImportsTests
{
    /// <summary>Each part with its folders, and the parts right below it. It may use those, and all that they may.</summary>
    private static readonly (string Name, string[] Folders, string[] Below)[] Parts =
    [
        ("Numerics", ["Game/Numerics", "Analysis/Statistics"], []),
        ("Game", ["Game"], ["Numerics"]),
        ("Learning", ["Learning"], ["Game"]),
        ("Analysis", ["Analysis"], ["Game"]),
        ("Policies", ["Policies"], ["Analysis"]),
        ("Native", ["Native"], ["Policies"]),
        ("Problems", ["Sweeps/Problems"], ["Policies", "Learning"]),
        ("Search", ["Sweeps/Samplers"], ["Numerics"]),
        ("Sweeps", ["Sweeps"], ["Problems", "Search"]),
        ("Runners", ["Sweeps/Learners"], ["Sweeps"]),
        ("Protocol", ["Cluster/Protocol", "Cluster/Trust"], ["Runners"]),
        ("Store", ["Cluster/Storage"], ["Protocol"]),
        ("Scheduling", ["Cluster/Scheduling"], ["Protocol"]),
        ("Cluster", ["Cluster"], ["Store", "Scheduling"]),
        ("Operations", ["Cluster/Operations"], ["Cluster"]),
        ("Reports", ["Reports"], ["Runners"]),
        ("Server", ["Server", "Pbm"], ["Operations", "Reports"]),
        ("Cli", ["Cli"], ["Server"]),
    ];

    private static readonly List<SourceFile> Files = ReadSource();

    private static readonly List<(SourceFile From, string Type, SourceFile To)> Imports = FindImports();

    [Fact]
    public void Each_part_uses_only_the_parts_below_it()
    {
        var below = Parts
            .SelectMany(part => part.Below, (part, lower) => (part.Name, lower))
            .ToLookup(edge => edge.Item1, edge => edge.Item2);
        var upward = Imports.Where(import =>
            PartOf(import.From) != PartOf(import.To)
            && !Reachable(PartOf(import.From), below).Contains(PartOf(import.To))
        );
        Assert.Contains(Imports, import => PartOf(import.From) == "Cli" && PartOf(import.To) == "Operations");
        Assert.Equal("", Describe(upward));
    }

    [Fact]
    public void No_folder_imports_one_that_leads_back_to_it()
    {
        var across = Imports.Where(import => import.From.Folder != import.To.Folder).ToList();
        var uses = across
            .Select(import => (import.From.Folder, import.To.Folder))
            .Distinct()
            .ToLookup(edge => edge.Item1, edge => edge.Item2);
        var reach = Files
            .Select(file => file.Folder)
            .Distinct()
            .ToDictionary(from => from, from => Reachable(from, uses));
        Assert.Equal("", Describe(across.Where(import => reach[import.To.Folder].Contains(import.From.Folder))));
    }

    [Theory]
    [InlineData("Sweeps/Samplers")]
    [InlineData("Sweeps/Searching")]
    [InlineData("Sweeps/Planning")]
    [InlineData("Cluster/Storage")]
    [InlineData("Cluster/Scheduling")]
    [InlineData("Cluster/Coordination")]
    [InlineData("Cluster/Simulators")]
    public void Search_the_ledger_the_store_scheduling_and_the_actors_know_no_game(string folder)
    {
        string[] ofTheGame =
        [
            "Cell",
            "CellTable",
            "Rules",
            "ShoeRules",
            "Oracle",
            "Exam",
            "InfiniteShoe",
            "FiniteShoe",
        ];
        var files = Files.Where(file => IsIn(file, folder)).ToList();
        Assert.NotEmpty(files);
        Assert.Empty(files.Where(file => file.Words.Overlaps(ofTheGame)).Select(file => file.Path));
    }

    [Theory]
    [InlineData("Cluster/Storage")]
    [InlineData("Cluster/Scheduling")]
    public void The_store_and_scheduling_have_no_actor(string folder) =>
        Assert.Empty(
            Files.Where(file => IsIn(file, folder) && file.Usings.Contains("Akka.Actor")).Select(file => file.Path)
        );

    private static bool IsIn(SourceFile file, string folder) =>
        $"{file.Folder}/".StartsWith($"{folder}/", StringComparison.Ordinal);

    private static string PartOf(SourceFile file) =>
        Parts
            .SelectMany(part => part.Folders, (part, folder) => (part.Name, Folder: folder))
            .Where(part => IsIn(file, part.Folder))
            .MaxBy(part => part.Folder.Length)
            .Name;

    private static HashSet<string> Reachable(string from, ILookup<string, string> next)
    {
        HashSet<string> found = [];
        Stack<string> open = new([from]);
        while (open.TryPop(out var place))
        {
            foreach (var further in next[place].Where(found.Add))
                open.Push(further);
        }

        return found;
    }

    private static string Describe(IEnumerable<(SourceFile From, string Type, SourceFile To)> imports)
    {
        var text = string.Join(
            '\n',
            imports.Select(import => $"{import.From.Path} uses {import.To.Folder}: {import.Type}")
        );
        TestContext.Current.TestOutputHelper?.WriteLine(text);
        return text;
    }

    private static List<(SourceFile, string, SourceFile)> FindImports()
    {
        var declarers = Files
            .SelectMany(file => file.Types, (file, type) => (file, type))
            .ToLookup(d => d.type, d => d.file);
        List<(SourceFile, string, SourceFile)> imports = [];
        foreach (var (file, word) in Files.SelectMany(file => file.Words, (file, word) => (file, word)))
        {
            // As for the compiler, a type of the file's own namespace hides any other of its name.
            var visible = declarers[word].Where(file.Sees).ToList();
            var near = visible.FindAll(other => other.Namespace == file.Namespace);
            imports.AddRange((near.Count > 0 ? near : visible).Select(other => (file, word, other)));
        }

        return imports;
    }

    private static List<SourceFile> ReadSource()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "BlackjackCluster.sln")))
            root = root.Parent!;
        var source = Path.Combine(root.FullName, "src");
        return
        [
            .. Directory
                .GetDirectories(source, "BlackjackCluster.*")
                .SelectMany(project => Directory.GetFiles(project, "*", SearchOption.AllDirectories))
                .Where(path => Path.GetExtension(path) is ".cs" or ".proto")
                .Select(path => new SourceFile(
                    Path.GetRelativePath(source, path).Replace('\\', '/')["BlackjackCluster.".Length..],
                    File.ReadAllText(path)
                )),
        ];
    }

    private sealed partial class SourceFile
    {
        public SourceFile(string path, string text)
        {
            Path = path;
            Folder = path[..path.LastIndexOf('/')];
            Namespace = NamespaceLine().Match(text).Groups["name"].Value;
            Usings = Names(UsingLine(), text);
            var code = NoCode().Replace(text, "");
            Types = Names(Declaration(), code);

            // An enum's members use no type, though they may be named like one.
            Words = Names(TypeName(), EnumBody().Replace(code, ""));
        }

        public string Path { get; }

        public string Folder { get; }

        public string Namespace { get; }

        public HashSet<string> Usings { get; }

        public HashSet<string> Types { get; }

        public HashSet<string> Words { get; }

        public bool Sees(SourceFile other) =>
            Usings.Contains(other.Namespace)
            || $"{Namespace}.".StartsWith($"{other.Namespace}.", StringComparison.Ordinal);

        private static HashSet<string> Names(Regex pattern, string text) =>
            [.. pattern.Matches(text).Select(match => match.Groups["name"].Value)];

        [GeneratedRegex("""^(namespace |option csharp_namespace = ")(?<name>[\w.]+)""", RegexOptions.Multiline)]
        private static partial Regex NamespaceLine();

        [GeneratedRegex(@"^using (?<name>[\w.]+);", RegexOptions.Multiline)]
        private static partial Regex UsingLine();

        /// <summary>Comments, plain texts, and the lines that name namespaces.</summary>
        [GeneratedRegex("""//.*|(?<![$"])"([^"\\\n]|\\.)*"|^(using|namespace) [\w.]+;""", RegexOptions.Multiline)]
        private static partial Regex NoCode();

        [GeneratedRegex(
            @"^((internal|public)[a-z ]* (class|record|struct|enum|interface)|message|enum) (?<name>[A-Z]\w+)",
            RegexOptions.Multiline
        )]
        private static partial Regex Declaration();

        [GeneratedRegex(@"\benum \w+[^{]*\{[^}]*\}")]
        private static partial Regex EnumBody();

        [GeneratedRegex(@"(?<![\w.])(?<name>[A-Z]\w+)")]
        private static partial Regex TypeName();
    }
}
