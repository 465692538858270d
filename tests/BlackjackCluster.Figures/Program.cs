using BlackjackCluster.Figures;

Dictionary<string, Func<Task>> figures = new()
{
    ["commands"] = OneProcess.CommandsAsync,
    ["paper"] = OneProcess.PaperAsync,
    ["small-runs"] = OneProcess.SmallRunsAsync,
    ["overhead"] = Overheads.ActorsAsync,
    ["polling"] = Overheads.PollingAsync,
    ["idle"] = Overheads.IdleAsync,
    ["workers"] = Scaling.TwoWorkersAsync,
    ["ceiling"] = Scaling.CeilingAsync,
    ["distant"] = DialOut.DistantAsync,
    ["connect"] = DialOut.AgainstJoinedAsync,
    ["thousand"] = DialOut.ThousandAsync,
    ["short-learners"] = Learners.ShortRunsAsync,
    ["learner-cost"] = Learners.OverheadAsync,
    ["script-cost"] = Scripts.ReportingAsync,
    ["sb3-cost"] = Scripts.StableBaselinesAsync,
    ["growth"] = Growth.SweepsAsync,
    ["deleted-rules"] = Growth.DeletedRuleSetsAsync,
    ["exam"] = ExamAgreement.PrintAsync,
};
if (args is [var ours, "--beside", var theirs, .. var only] && File.Exists(ours) && File.Exists(theirs))
{
    if (only is [] or ["widths"])
        await VectorWidths.CompareAsync(Path.GetFullPath(ours), Path.GetFullPath(theirs));
    if (only is [] or ["start-up"])
        await StartUp.CompareAsync(Path.GetFullPath(ours), Path.GetFullPath(theirs));
    return 0;
}

if (args.Length == 0 || !File.Exists(args[0]) || args.Skip(1).Except(figures.Keys).Any())
{
    Console.Error.WriteLine(
        $"Give the path of an installed bjc, and then any of: {string.Join(' ', figures.Keys)}. The default is all."
    );
    Console.Error.WriteLine("Or follow the path with --beside and that of another build, and then widths or start-up.");
    return 2;
}

// The soak form keeps the product's own time-outs.
Environment.SetEnvironmentVariable("BJC_TEST_PROGRAM", Path.GetFullPath(args[0]));
Environment.SetEnvironmentVariable("BJC_SOAK", "1");
foreach (var name in args.Length > 1 ? args.Skip(1) : figures.Keys)
    await figures[name]();
return 0;
