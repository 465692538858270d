using System.CommandLine;
using System.Text.Json.Nodes;

namespace BlackjackCluster.Cli;

internal static class KeyCommands
{
    public static Command Key()
    {
        var key = new KeyOption();
        var json = CommonOptions.Json();
        var command = new Command("key", "Make the key file if it is missing, and print its fingerprint and path.")
        {
            key,
            json,
        };
        command.SetAction(parsed =>
        {
            var loaded = key.LoadOrCreate(parsed);
            if (parsed.GetValue(json))
                Output.Json(new JsonObject { ["fingerprint"] = loaded.Fingerprint, ["path"] = loaded.Path });
            else
                Console.WriteLine($"{loaded.Fingerprint}  {loaded.Path}");
        });
        return command.WithExamples("bjc key", "bjc key --key lab-key.pem");
    }

    public static Command Token()
    {
        var key = new KeyOption();
        var json = CommonOptions.Json();
        var command = new Command("token", "Print the bearer token for the HTTP API and /metrics.") { key, json };
        command.SetAction(parsed =>
        {
            var token = key.Load(parsed).Token;
            if (parsed.GetValue(json))
                Output.Json(new JsonObject { ["token"] = token });
            else
                Console.WriteLine(token);
        });
        return command.WithExamples(
            "curl -H \"Authorization: Bearer $(bjc token)\" http://127.0.0.1:4080/api/sweep/list"
        );
    }
}
