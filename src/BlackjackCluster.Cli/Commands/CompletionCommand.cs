using System.CommandLine;
using BlackjackCluster.Cli.Terminal;

namespace BlackjackCluster.Cli.Commands;

/// <summary>Each script hands the line so far to bjc's own parser, so completion cannot fall behind the commands.</summary>
internal static class CompletionCommand
{
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _bjc() {
              local line="${COMP_LINE:0:COMP_POINT}" IFS=$'\n'
              line="${line#* }"
              COMPREPLY=($(bjc "[suggest:${#line}]" "$line" 2>/dev/null | grep -v '^/' | while read -r word; do
                [[ $word == "${COMP_WORDS[COMP_CWORD]}"* ]] && printf '%s\n' "$word"
              done))
            }
            complete -o default -F _bjc bjc
            """,
        ["zsh"] = """
            #compdef bjc
            _bjc() {
              local line="${(j: :)words[2,CURRENT]}" found=1
              local -a offered
              offered=(${(f)"$(bjc "[suggest:${#line}]" "$line" 2>/dev/null | grep -v '^/')"})
              [[ $PREFIX == -* ]] || offered=(${offered:#-*})
              compadd -a offered && found=0
              # Wherever an argument may stand it may be a file, but not in place of a command.
              if [[ $PREFIX != -* ]] && (( CURRENT > 2 )); then
                if [[ $words[2] == (run|score|check) || $words[3] == submit ]] || (( found )); then
                  _files && found=0
                fi
              fi
              return found
            }
            if [[ $funcstack[1] == _bjc ]]; then _bjc "$@"; else compdef _bjc bjc; fi
            """,
        ["fish"] = """
            function __bjc_complete
              set -l line (string replace -r '^\S+\s+' '' -- (commandline -cp))
              bjc "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null | string match -v '/*'
            end
            complete -c bjc -a '(__bjc_complete)'
            """,
    };

    public static Command Create()
    {
        var shell = new Argument<string>("SHELL").AcceptOnlyFromAmong([.. Scripts.Keys]);
        var command = new Command("completion", "Print a script that completes bjc's commands and flags.") { shell };
        command.SetAction(parsed => Console.WriteLine(Scripts[parsed.GetRequiredValue(shell)]));
        return command.WithExamples(
            "source <(bjc completion bash)",
            "bjc completion zsh > ~/.zfunc/_bjc",
            "bjc completion fish | source"
        );
    }
}
