namespace BlackjackCluster.Game.Text;

internal static class EmbeddedText
{
    /// <summary>A file that is built into the same assembly as <paramref name="owner"/>.</summary>
    public static string Read(Type owner, string name)
    {
        using var reader = new StreamReader(owner.Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
