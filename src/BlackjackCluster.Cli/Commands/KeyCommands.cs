using System.CommandLine;
using System.Text.Json.Nodes;
using BlackjackCluster.Cli.Options;
using BlackjackCluster.Cli.Terminal;
using BlackjackCluster.Cluster.Trust;
using BlackjackCluster.Game;

namespace BlackjackCluster.Cli.Commands;

internal static class KeyCommands
{
    public static Command Key()
    {
        var key = new KeyOption();
        var json = CommonOptions.Json();
        var worker = PathOptions.File("--worker", "Write a new worker key, which is good only for 'worker --connect'.");
        var command = new Command("key", "Make the key file if it is missing, and print its fingerprint and path.")
        {
            key,
            worker,
            json,
        };
        command.SetAction(parsed =>
        {
            var asJson = parsed.GetValue(json);
            if (parsed.GetValue(worker) is { } path)
                Print(WriteWorkerKey(key.LoadOrCreate(parsed), path), path, asJson);
            else if (WorkerKey.TryLoad(key.PathOf(parsed)) is { } known)
                Print(known, key.PathOf(parsed), asJson);
            else
                Print(key.LoadOrCreate(parsed), asJson);
        });
        return command.WithExamples("bjc key", "bjc key --key lab-key.pem", "bjc key --worker laptop.pem");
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

        // In curl's arguments, the token would show to every user of the machine.
        return command.WithExamples(
            "echo \"Authorization: Bearer $(bjc token)\" | curl -H @- http://127.0.0.1:4080/api/sweep/list"
        );
    }

    private static WorkerKey WriteWorkerKey(ClusterKey key, string path)
    {
        var issued = WorkerKey.Issue(key);
        if (!KeyFile.TryWrite(path, issued.ToPem))
            throw new BadInputException($"--worker {path}: this file exists, and was left as it is. Name a new one.");
        Output.Note(
            $"Use it with 'bjc worker --connect HOST:PORT --key FILE'. To end it: bjc cluster revoke {issued.Id}"
        );
        return issued;
    }

    private static void Print(ClusterKey key, bool json)
    {
        if (json)
            Output.Json(new JsonObject { ["fingerprint"] = key.Fingerprint, ["path"] = key.Path });
        else
            Console.WriteLine($"{key.Fingerprint}  {key.Path}");
    }

    private static void Print(WorkerKey key, string path, bool json)
    {
        var fingerprint = key.Coordinators.Fingerprint;
        if (json)
            Output.Json(
                new JsonObject
                {
                    ["id"] = key.Id,
                    ["fingerprint"] = fingerprint,
                    ["path"] = path,
                }
            );
        else
            Console.WriteLine($"{key.Id}  {path}  (a worker key of {fingerprint})");
    }
}
