using BlackjackCluster.EndToEnd.Support;

namespace BlackjackCluster.EndToEnd;

/// <summary>The completion scripts in the real shells.</summary>
[Slow]
public sealed class CompletionTests : IDisposable
{
    /// <summary>Types each line and a tab into an interactive zsh, and then a key that notes what the line has become.</summary>
    private const string Typist = """
        zmodload zsh/zpty
        zpty shell zsh -f -i
        zpty -w shell 'note() { print -r -- ${=BUFFER} >> typed; BUFFER= }; zle -N note; bindkey -e "^T" note'
        zpty -w shell "$1; print set''up"
        zpty -r shell seen '*setup*'
        for line in "${@:2}"; do zpty -w -n shell "$line"$'\t\C-t'; done
        zpty -w shell "print the''end"
        zpty -r shell seen '*theend*'
        cat typed
        """;

    private static readonly Dictionary<string, string> Completed = new()
    {
        ["bjc orac"] = "bjc oracle",
        ["bjc run tun"] = "bjc run tuned",
        ["bjc run my-sw"] = "bjc run my-sweep.yaml",
        ["bjc score my-po"] = "bjc score my-policy.csv",
        ["bjc run paper --placem"] = "bjc run paper --placement",
        ["bjc run paper --placement sp"] = "bjc run paper --placement spread",
    };

    private readonly Lab lab = new();

    public CompletionTests()
    {
        lab.Write("my-sweep.yaml", "");
        lab.Write("my-policy.csv", "");
        lab.Variables["HOME"] = lab.Folder;
    }

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("autoload -U compinit; compinit -u; source <(bjc completion zsh)")]
    [InlineData("bjc completion zsh > _bjc; fpath=($PWD $fpath); autoload -U compinit; compinit -u")]
    public async Task Zsh_completes_commands_presets_files_flags_and_values(string setup)
    {
        var typed = await InShellAsync([Needs.Program("zsh"), "-f", "-c", Typist, "zsh", setup, .. Completed.Keys]);
        Assert.Equal(Completed.Values, typed);
    }

    [Fact]
    public async Task Fish_completes_commands_presets_files_flags_and_values()
    {
        const string Script = "bjc completion fish | source; for line in $argv; complete -C $line | cut -f 1; end";
        var offered = await InShellAsync([Needs.Program("fish"), "--no-config", "-c", Script, .. Completed.Keys]);
        Assert.Equal(Completed.Values.Select(line => line.Split(' ')[^1]), offered);
    }

    private async Task<string[]> InShellAsync(string[] shell)
    {
        // The lab puts the program under test last, and the shell needs its folder on the PATH.
        const string WithProgram = """PATH="$(dirname "${@: -1}"):$PATH" exec "${@:1:$#-1}" """;
        lab.Prefix = [Needs.Program("bash"), "-c", WithProgram, "bash", .. shell];
        return (await lab.RunAsync()).Output.Split('\n');
    }
}
