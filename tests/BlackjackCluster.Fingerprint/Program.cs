using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BlackjackCluster.Analysis;
using BlackjackCluster.Fingerprint;
using BlackjackCluster.Game;
using BlackjackCluster.Learning;

// Trains every method, deals and grades, and prints the results to the last bit. Tests run it at each vector width and
// on arm64.

// A choice is given by its place: sharing 3 is nearby, and update 1 is batch.
(string Method, long Hands, Dictionary<string, double> Changes)[] runs =
[
    ("reinforce", 20_000, []),
    (
        "reinforce",
        40_000,
        new()
        {
            ["batch"] = 2048,
            ["returns"] = 1,
            ["sharing"] = 3,
        }
    ),
    ("spsa", 60_000, []),
    (
        "spsa",
        60_000,
        new()
        {
            ["hands-per-side"] = 3000,
            ["pairs"] = 2,
            ["sharing"] = 1,
        }
    ),
    ("cem", 100_000, []),
    (
        "cem",
        30_000,
        new()
        {
            ["population"] = 20,
            ["common-random-numbers"] = 1,
            ["sharing"] = 3,
        }
    ),
    ("q-learning", 20_000, []),
    ("q-learning", 20_000, new() { ["update"] = 1, ["sharing"] = 0 }),
];

var widest = Vector512.IsHardwareAccelerated ? 512 : 8 * Vector<byte>.Count;
Console.Error.WriteLine($"{RuntimeInformation.ProcessArchitecture}, {8 * Vector<byte>.Count} and {widest} bits");
foreach (var (rules, shoe) in args.Select(GameRules.Parse))
{
    if (shoe is not null)
    {
        FiniteShoe.Print(shoe);
        continue;
    }

    var oracle = Oracle.For(rules);
    Print(oracle, "best play", oracle.Policy);
    foreach (var (method, hands, changes) in runs)
        Print(
            oracle,
            string.Join(' ', [method, .. changes.Keys]),
            Training.Train(method, rules, hands, seed: 1, changes)
        );
}

static void Print(Oracle oracle, string name, Policy policy)
{
    var dealt = Simulator.Run(policy, hands: 50_001, seed: 1);
    Console.WriteLine(
        $"{oracle.Cells.Rules} | {name} | {Hash(policy):x16} | {oracle.Score(policy).Ev:R} | {dealt.Ev:R}"
    );
}

// Not SHA-256, for which .NET needs the platform's OpenSSL.
static ulong Hash(Policy policy)
{
    const ulong Odd = 0x9E3779B97F4A7C15;
    var hash = 0UL;
    for (var cell = 0; cell < policy.Cells.Count; cell++)
    {
        for (var move = Move.Stand; move <= Move.Surrender; move++)
            hash = (ulong.RotateLeft(hash, 29) + BitConverter.DoubleToUInt64Bits(policy.Probability(cell, move))) * Odd;
    }

    return hash;
}
