using System.Text.RegularExpressions;
using BlackjackCluster.EndToEnd.Support;
using YamlDotNet.RepresentationModel;

namespace BlackjackCluster.EndToEnd.Deploy;

/// <summary>What a container or a unit starts.</summary>
internal sealed record Service(IReadOnlyList<string> CommandLine, IReadOnlyDictionary<string, string> Variables)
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

/// <summary>
/// Reads the files in deploy/ as Docker, Kubernetes and systemd would. Compose and kubectl render their own files first.
/// </summary>
internal static class DeployFiles
{
    /// <summary>The learners' image and the systemd worker both keep Python here.</summary>
    public const string Venv = "/opt/bjc-venv";

    public static string PathOf(string name) => Path.Combine(Python.Checkout, "deploy", name);

    /// <summary>The documents that a program prints.</summary>
    public static async Task<List<YamlNode>> RenderedAsync(this Lab lab, string program, params string[] arguments)
    {
        var rendering = await lab.Launch(Needs.Program(program), arguments).ExitAsync(0);
        Assert.Empty(rendering.Errors);
        var stream = new YamlStream();
        stream.Load(new StringReader(rendering.Output));
        return [.. stream.Documents.Select(document => document.RootNode)];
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

    public static Service Compose(YamlNode service, Func<string, string> volume)
    {
        var variables = ImageVariables(service["image"]);
        foreach (var (name, value) in (YamlMappingNode?)service.Optional("environment") ?? [])
            variables[name.Text()] = value.Text();
        var read = new Service([.. Words("entrypoint") ?? ["bjc"], .. Words("command") ?? []], variables);
        return service["volumes"]
            .Items()
            .Aggregate(read, (mapped, mount) => mapped.Map(mount["target"].Text(), volume(mount["source"].Text())));

        IEnumerable<string>? Words(string key) =>
            service.Optional(key)?.Items().Select(word => word.Text().Replace("$$", "$", StringComparison.Ordinal));
    }

    /// <param name="pod">A pod's spec.</param>
    /// <param name="sources">The pod's fields by path, and the entries of ConfigMaps and Secrets as <c>name/key</c>.</param>
    /// <param name="folder">Gives the folder of a Secret or of another volume, by its name.</param>
    public static Service Pod(YamlNode pod, Dictionary<string, string> sources, Func<string, string> folder)
    {
        var container = pod["containers"][0];
        var variables = ImageVariables(container["image"]);
        foreach (var variable in container["env"].Items())
            variables[variable["name"].Text()] = variable.Optional("value")?.Text() ?? ValueFrom(variable["valueFrom"]);

        var arguments = container["args"]
            .Items()
            .Select(word => Regex.Replace(word.Text(), @"\$\((\w+)\)", use => variables[use.Groups[1].Value]));
        var service = new Service(["bjc", .. arguments], variables);

        // Local folders lie in /tmp themselves, so that one is replaced first.
        foreach (var mount in container["volumeMounts"].Items().OrderBy(mount => mount["mountPath"].Text() != "/tmp"))
        {
            var secret = pod["volumes"].Named(mount["name"].Text()).Optional("secret");
            service = service.Map(mount["mountPath"].Text(), folder((secret?["secretName"] ?? mount["name"]).Text()));
        }

        return service;

        string ValueFrom(YamlNode reference)
        {
            var (kind, source) = ((YamlMappingNode)reference).Single();
            return kind.Text() switch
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
    }

    /// <summary>A unit, with the lines of its environment file that start with <paramref name="uncommented"/> turned on.</summary>
    public static Service Unit(string name, params string[] uncommented)
    {
        var file = File.ReadLines(PathOf($"systemd/{Path.GetFileName(Lines(name, "EnvironmentFile=").Single())}"))
            .Select(line => uncommented.Contains(line.Split('=')[0]) ? line[1..] : line)
            .Where(line => line is [not '#', ..]);
        var variables = Assignments(Lines(name, "Environment=").SelectMany(line => line.Split(' ')).Concat(file));
        var words = Lines(name, "ExecStart=")
            .Single()
            .Split(' ')
            .Select(word => word.StartsWith('$') ? variables[word.Trim('$', '{', '}')] : word);
        return new Service([Lab.Program, .. words.Skip(1)], variables);
    }

    /// <summary>Only the learners' image sets the PATH, to its venv and then the folders that have bjc.</summary>
    private static Dictionary<string, string> ImageVariables(YamlNode image)
    {
        var variables = Assignments(Lines("Dockerfile", "ENV "));
        if (variables.Remove("PATH", out var path) && image.Text().Split(':')[0] == "bjc-learners")
            variables["PATH"] = path.Replace("${PATH}", "bin:/usr/bin:/bin", StringComparison.Ordinal);
        return variables;
    }

    private static Dictionary<string, string> Assignments(IEnumerable<string> lines) =>
        lines.Select(line => line.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
}
