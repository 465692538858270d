using System.Text.RegularExpressions;
using YamlDotNet.RepresentationModel;

namespace BlackjackCluster.EndToEnd.Deploy;

/// <summary>What a container or a unit starts bjc with.</summary>
internal sealed record Service(IReadOnlyList<string> Arguments, IReadOnlyDictionary<string, string> Variables)
{
    /// <summary>Puts something local in place of a path or an address in the environment.</summary>
    public Service Map(string from, string to) =>
        this with
        {
            Variables = Variables.ToDictionary(
                pair => pair.Key,
                pair => Regex.Replace(pair.Value, $"(?<=^|@){Regex.Escape(from)}(?=/)", _ => to)
            ),
        };
}

/// <summary>Reads the files in deploy/ as Docker, Kubernetes and systemd would, as far as they use those formats.</summary>
internal static class DeployFiles
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "deploy", name);

    public static IEnumerable<YamlNode> Yaml(string name)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(File.ReadAllText(PathOf(name))));
        return stream.Documents.Select(document => document.RootNode);
    }

    /// <summary>The rest of each line that starts with this.</summary>
    public static IEnumerable<string> Lines(string name, string start) =>
        File.ReadLines(PathOf(name))
            .Where(line => line.StartsWith(start, StringComparison.Ordinal))
            .Select(line => line[start.Length..]);

    public static string Text(this YamlNode node) => ((YamlScalarNode)node).Value!;

    public static int Number(this YamlNode node) => int.Parse(node.Text(), null);

    public static YamlNode? Optional(this YamlNode node, string key) =>
        ((YamlMappingNode)node).Children.TryGetValue(key, out var value) ? value : null;

    public static IEnumerable<YamlNode> Items(this YamlNode node) => (YamlSequenceNode)node;

    public static YamlNode Named(this YamlNode list, string name) =>
        list.Items().Single(item => item["name"].Text() == name);

    public static Service Compose(YamlNode service, Dictionary<string, string> shell, Func<string, string> volume)
    {
        var variables = ImageVariables();
        foreach (var (name, value) in (YamlMappingNode?)service.Optional("environment") ?? [])
            variables[name.Text()] = Expand(value.Text(), shell);
        var read = new Service(
            [.. service.Optional("command")?.Items().Select(word => Expand(word.Text(), shell)) ?? []],
            variables
        );
        return service["volumes"]
            .Items()
            .Select(mount => mount.Text().Split(':'))
            .Aggregate(read, (mapped, mount) => mapped.Map(mount[1], volume(mount[0])));
    }

    /// <param name="pod">A pod's spec.</param>
    /// <param name="sources">The pod's fields by path, and the entries of ConfigMaps and Secrets as <c>name/key</c>.</param>
    /// <param name="secretFolder">Where the files of a Secret are.</param>
    public static Service Pod(YamlNode pod, Dictionary<string, string> sources, Func<string, string> secretFolder)
    {
        var container = pod["containers"][0];
        var variables = ImageVariables();
        foreach (var variable in container["env"].Items())
        {
            var (kind, source) = ((YamlMappingNode)variable["valueFrom"]).Single();
            variables[variable["name"].Text()] = kind.Text() switch
            {
                "fieldRef" => sources[source["fieldPath"].Text()],
                "resourceFieldRef" => source["resource"]
                    .Text()
                    .Split('.')
                    .Aggregate(container["resources"], (node, key) => node[key])
                    .Text(),
                _ => sources[$"{source["name"].Text()}/{source["key"].Text()}"],
            };
        }

        var service = new Service(
            [
                .. container["args"]
                    .Items()
                    .Select(word => Regex.Replace(word.Text(), @"\$\((\w+)\)", use => variables[use.Groups[1].Value])),
            ],
            variables
        );
        foreach (var mount in container["volumeMounts"].Items())
        {
            if (pod["volumes"].Named(mount["name"].Text()).Optional("secret") is { } secret)
                service = service.Map(mount["mountPath"].Text(), secretFolder(secret["secretName"].Text()));
        }

        return service;
    }

    public static Service Unit(string name)
    {
        var file = File.ReadLines(PathOf($"systemd/{Path.GetFileName(Lines(name, "EnvironmentFile=").Single())}"))
            .Where(line => line is [not '#', ..]);
        var variables = Assignments(Lines(name, "Environment=").SelectMany(line => line.Split(' ')).Concat(file));
        return new Service(
            [.. Lines(name, "ExecStart=").Single().Split(' ').Skip(1).Select(word => Expand(word, variables))],
            variables
        );
    }

    private static Dictionary<string, string> ImageVariables() => Assignments(Lines("Dockerfile", "ENV "));

    private static Dictionary<string, string> Assignments(IEnumerable<string> lines) =>
        lines.Select(line => line.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);

    private static string Expand(string text, Dictionary<string, string> variables) =>
        Regex.Replace(text, @"\$\{(\w+)(?::-([^}]*)|:\?[^}]*)?\}", use =>
            use.Groups[2].Success
                ? variables.GetValueOrDefault(use.Groups[1].Value, use.Groups[2].Value)
                : variables[use.Groups[1].Value]
        );
}
