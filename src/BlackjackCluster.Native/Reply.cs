using System.Runtime.InteropServices;
using System.Text;
using BlackjackCluster.Game;

namespace BlackjackCluster.Native;

/// <summary>
/// How every export answers. It returns a status that is negative for an error, and leaves any text, such as the
/// error's message, for the same thread to fetch. No exception may cross into the caller: that would end the process.
/// </summary>
internal static unsafe class Reply
{
    public const int Ok = 0;
    public const int BadInput = -1;
    public const int Failed = -2;

    [ThreadStatic]
    private static byte[]? text;

    public static int With(string reply) => With(Encoding.UTF8.GetBytes(reply));

    public static int With(byte[] utf8)
    {
        text = utf8;
        return Ok;
    }

    public static int Of(Exception error)
    {
        With(error.Message);
        return error is BadInputException ? BadInput : Failed;
    }

    /// <summary>Runs an export that is not called often enough to mind a closure.</summary>
    public static int Guard(Func<int> export)
    {
        try
        {
            return export();
        }
        catch (Exception error)
        {
            return Of(error);
        }
    }

    /// <summary>Returns the length of the last text, and copies it if it fits.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bjc_text")]
    public static int Text(byte* buffer, int capacity)
    {
        text.AsSpan().TryCopyTo(new Span<byte>(buffer, Math.Max(capacity, 0)));
        return text?.Length ?? 0;
    }
}
