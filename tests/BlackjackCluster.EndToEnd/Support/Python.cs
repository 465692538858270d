namespace BlackjackCluster.EndToEnd.Support;

/// <summary>An interpreter that can import this checkout's <c>bjc</c> package, whose library is built once.</summary>
/// <param name="Interpreter">The one that <c>BJC_TEST_PYTHON</c> names, or else the first with NumPy and pytest.</param>
internal sealed record Python(string Interpreter)
{
    /// <summary>The exit code of <c>dotnet_build.py</c> on a machine without a linker.</summary>
    private const int ToolMissing = 77;

    private static readonly Lazy<Task<(Python? Python, string Lack)>> Prepared = new(PrepareAsync);

    public static string Checkout { get; } = FindCheckout();

    public static string Package => Path.Combine(Checkout, "src", "python");

    public static string Examples => Path.Combine(Package, "examples");

    /// <summary>What makes <c>python3</c> this interpreter, and <c>bjc</c> importable.</summary>
    public Dictionary<string, string?> Variables =>
        new()
        {
            ["PATH"] =
                Path.GetDirectoryName(Interpreter) + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH"),
            ["PYTHONPATH"] = Package,
        };

    /// <summary>Skips the test visibly where the package cannot be built, or one of these modules is missing.</summary>
    public static async Task<Python> NeededAsync(params string[] modules)
    {
        var (python, lack) = await Prepared.Value;
        Needs.That(python is not null, lack);
        if (modules.Length > 0)
            Needs.That(await FindAsync(python!.Interpreter, modules) is not null, string.Join(" and ", modules));
        return python!;
    }

    /// <summary>As <see cref="NeededAsync"/>, and gives the <see cref="Variables"/> to the lab's later processes.</summary>
    public static async Task<Python> UseInAsync(Lab lab, params string[] modules)
    {
        var python = await NeededAsync(modules);
        foreach (var (name, value) in python.Variables)
            lab.Variables[name] = value;
        return python;
    }

    /// <summary>Runs the interpreter in the checkout, for longer than other processes may take.</summary>
    public async Task<ChildProcess> RunAsync(TimeSpan limit, IEnumerable<string> arguments)
    {
        var child = new ChildProcess([Interpreter, .. arguments], Checkout, Variables);
        var deadline = DateTime.UtcNow + limit;
        while (!child.HasExited && DateTime.UtcNow < deadline)
            await Task.Delay(100);
        if (child.HasExited)
            return await child.ExitAsync();
        child.Dispose();
        throw new TimeoutException($"{child.CommandLine} took over {limit}:\n{child.Output}\n{child.Errors}");
    }

    private static async Task<(Python?, string)> PrepareAsync()
    {
        var named = Environment.GetEnvironmentVariable("BJC_TEST_PYTHON");
        string[] candidates = named is null ? ["python3", "/usr/bin/python3"] : [named];
        foreach (var candidate in candidates)
        {
            if (await FindAsync(candidate, ["numpy", "pytest"]) is not { } interpreter)
                continue;
            var python = new Python(interpreter);
            using var build = await python.RunAsync(
                TimeSpan.FromMinutes(10),
                [Path.Combine(Package, "dotnet_build.py")]
            );
            if (build.ExitCode == ToolMissing)
                return (null, $"the native library. {build.Errors.TrimEnd('.')}");
            Assert.True(build.ExitCode == 0, $"The native library did not build:\n{build.Errors}");
            return (python, "");
        }

        return (null, "Python 3.10 or later with NumPy and pytest, as python3 or in BJC_TEST_PYTHON");
    }

    /// <summary>The full path of an interpreter that is new enough and has these modules, or null.</summary>
    private static async Task<string?> FindAsync(string interpreter, string[] modules)
    {
        const string Probe = """
            import importlib.util, sys
            print(sys.executable)
            sys.exit(sys.version_info < (3, 10) or not all(map(importlib.util.find_spec, sys.argv[1:])))
            """;
        try
        {
            using var probe = await ChildProcess.RunAsync([interpreter, "-c", Probe, .. modules]);
            return probe.ExitCode == 0 ? probe.Output : null;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return null;
        }
    }

    private static string FindCheckout()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "BlackjackCluster.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run outside their checkout.");
        return folder.FullName;
    }
}
