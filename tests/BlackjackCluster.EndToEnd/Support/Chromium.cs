using System.Collections.Concurrent;
using PuppeteerSharp;

namespace BlackjackCluster.EndToEnd.Support;

/// <summary>Headless Chromium with a fresh profile, and all that its pages have asked for and complained of.</summary>
internal sealed class Chromium(IBrowser chromium) : IAsyncDisposable
{
    private static readonly string[] Flags =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-proxy-server",
    ];

    public ConcurrentQueue<string> Requests { get; } = [];

    public ConcurrentQueue<string> Errors { get; } = [];

    public static async Task<Chromium> StartAsync() =>
        new(
            await Puppeteer.LaunchAsync(
                new LaunchOptions
                {
                    ExecutablePath = Needs.Program("chromium"),
                    Args = Environment.IsPrivilegedProcess ? [.. Flags, "--no-sandbox"] : Flags,
                    AcceptInsecureCerts = true,
                    DefaultViewport = new ViewPortOptions { Width = 1400, Height = 900 },
                    Timeout = (int)Wait.Limit.TotalMilliseconds,
                }
            )
        );

    public async Task<IPage> OpenAsync(string url)
    {
        var page = await chromium.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = (int)Wait.Limit.TotalMilliseconds;
        page.Request += (_, sent) => Requests.Enqueue(sent.Request.Url);
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Console += (_, line) => Errors.Enqueue(line.Message.Text);
        await page.GoToAsync(url);
        return page;
    }

    public ValueTask DisposeAsync() => chromium.DisposeAsync();
}

internal static class Pages
{
    /// <summary>The text of the elements that match and can be seen.</summary>
    public static Task<string> TextAsync(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>(
            "selector => [...document.querySelectorAll(selector)].filter(found => found.checkVisibility()).map(found => found.textContent).join('|')",
            selector
        );

    public static Task ShowsAsync(this IPage page, string selector, string text) =>
        Wait.UntilAsync($"{selector} to show '{text}'", async () =>
            (await page.TextAsync(selector)).Contains(text, StringComparison.Ordinal)
        );

    public static Task<int> CountAsync(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<int>("selector => document.querySelectorAll(selector).length", selector);
}
