using System.ComponentModel;
using System.Runtime.InteropServices;

namespace BlackjackCluster.Sweeps.Learners.Processes;

/// <summary>The system calls that .NET has no class for. The constants are the same on Linux and macOS.</summary>
internal static partial class Posix
{
    public const short Readable = 1;
    public const short Writable = 4;

    public const int SigHup = 1;
    public const int SigInt = 2;
    public const int SigAbort = 6;
    public const int SigKill = 9;
    public const int SigSegv = 11;
    public const int SigPipe = 13;
    public const int SigTerm = 15;

    private const int Interrupted = 4;
    private const uint OwnerOnly = 0b110_000_000;
    private const int SetChildSubreaper = 36;

    /// <summary>Waits until one of the files is ready, or the time is up, and says which in their results.</summary>
    public static void Poll(Span<PolledFile> files, int milliseconds)
    {
        foreach (ref var file in files)
            file.Result = 0;
        if (poll(files, (nuint)files.Length, milliseconds) < 0 && Marshal.GetLastPInvokeError() != Interrupted)
            throw new Win32Exception();
    }

    /// <summary>0 at the end of the file.</summary>
    public static int Read(int file, Span<byte> buffer) => Checked(read(file, buffer, (nuint)buffer.Length));

    public static int Write(int file, ReadOnlySpan<byte> bytes) => Checked(write(file, bytes, (nuint)bytes.Length));

    public static void MakeFifo(string path) => Checked(mkfifo(path, OwnerOnly));

    public static void KillGroup(int leader) => _ = kill(-leader, SigKill);

    /// <summary>Leaves the terminal's signals behind, and adopts every orphan below this process from now on.</summary>
    public static void LeadNewSession()
    {
        _ = setsid();
        if (OperatingSystem.IsLinux())
            _ = prctl(SetChildSubreaper, 1, 0, 0, 0);
    }

    /// <summary>Replaces this process. It returns only by throwing.</summary>
    public static void Become(string program, params string[] arguments)
    {
        // .NET ignores this signal, and so would every program from here on.
        _ = signal(SigPipe, 0);
        Checked(execv(program, [.. arguments, null]));
    }

    private static int Checked(nint result) => result >= 0 ? (int)result : throw new Win32Exception();

    [LibraryImport("libc", SetLastError = true)]
    private static partial int poll(Span<PolledFile> files, nuint count, int milliseconds);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint read(int file, Span<byte> buffer, nuint count);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint write(int file, ReadOnlySpan<byte> bytes, nuint count);

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int mkfifo(string path, uint mode);

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int execv(string program, string?[] arguments);

    [LibraryImport("libc")]
    private static partial int kill(int process, int signal);

    [LibraryImport("libc")]
    private static partial int setsid();

    [LibraryImport("libc")]
    private static partial int prctl(int option, nuint value, nuint unused1, nuint unused2, nuint unused3);

    [LibraryImport("libc")]
    private static partial nint signal(int signal, nint handler);
}

/// <summary>C's <c>pollfd</c>. A negative file is passed over.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct PolledFile(int file, short wanted)
{
    public int File = file;
    public short Wanted = wanted;
    public short Result;

    /// <summary>Also at the end of the file.</summary>
    public readonly bool IsReady => Result != 0;
}
