using BlackjackCluster.Reports.Folders;
using BlackjackCluster.Tests.Sweeps;

namespace BlackjackCluster.Tests.Reports;

public sealed class FolderDraftTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Old_files_go_and_the_users_stay_at_every_depth()
    {
        Replace(folder.Root, "old", "a", "deep/er/b", "deep/c", "gone/d");
        Put(folder.Root, "mine", "notes", "deep/er/notes", "deep/c");
        Replace(folder.Root, "new", "a", "deep/er/e");
        Assert.Equal(
            ["a new", "deep/c mine", "deep/er/e new", "deep/er/notes mine", "notes mine"],
            Contents(folder.Root)
        );
        Assert.False(Path.Exists(folder["gone"]));
    }

    [Fact]
    public void A_users_file_with_the_same_bytes_stays_theirs()
    {
        Put(folder.Root, "same", "code/a");
        Replace(folder.Root, "same", "code/a");
        Replace(folder.Root, "new", "b");
        Assert.Equal(["b new", "code/a same"], Contents(folder.Root));
    }

    [Fact]
    public void Links_to_the_folder_and_to_a_subfolder_stay_links()
    {
        Directory.CreateSymbolicLink(folder["link"], Directory.CreateDirectory(folder["real"]).FullName);
        Directory.CreateSymbolicLink(folder["link/figures"], Directory.CreateDirectory(folder["paper"]).FullName);
        Replace(folder["link"], "old", "figures/a", "figures/b");
        Replace(folder["link"], "new", "figures/a");
        Assert.Equal(["a new"], Contents(folder["paper"]));
        Assert.Equal(folder["real"], new DirectoryInfo(folder["link"]).LinkTarget);
    }

    [Fact]
    public async Task A_second_writer_says_that_it_waits_and_then_replaces_all_of_the_first()
    {
        var waits = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task second;
        using (var first = new FolderDraft(folder.Root))
        {
            Put(first.Root, "first", "a", "policies/1");
            second = Task.Run(
                () =>
                {
                    using var draft = new FolderDraft(folder.Root, _ => waits.SetResult());
                    Put(draft.Root, "second", "a", "policies/2");
                    draft.Commit();
                },
                TestContext.Current.CancellationToken
            );
            await waits.Task.WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
            first.Commit();
        }

        await second;
        Assert.Equal(["a second", "policies/2 second"], Contents(folder.Root));
    }

    [Fact]
    public void What_a_power_cut_left_behind_goes_with_the_next_write()
    {
        Put(folder.Root, "", ".bjc-lock", ".bjc-partial/new/stale");
        Replace(folder.Root, "new", "a");
        Assert.Equal(["a new"], Contents(folder.Root));
    }

    private static void Replace(string root, string text, params string[] names)
    {
        using var draft = new FolderDraft(root);
        Put(draft.Root, text, names);
        draft.Commit();
    }

    private static void Put(string root, string text, params string[] names)
    {
        foreach (var file in names.Select(name => new FileInfo(Path.Combine(root, name))))
        {
            file.Directory!.Create();
            File.WriteAllText(file.FullName, text);
        }
    }

    private static IEnumerable<string> Contents(string root) =>
        Directory
            .GetFiles(root, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) != Manifest.FileName)
            .Select(path => $"{Path.GetRelativePath(root, path)} {File.ReadAllText(path)}")
            .Order(StringComparer.Ordinal);
}
