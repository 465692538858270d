using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using BlackjackCluster.Game;

namespace BlackjackCluster.Policies.Formats;

/// <summary>Numbers in a box of any number of axes, with the last axis running fastest.</summary>
internal sealed record NumberArray(int[] Shape, double[] Values)
{
    /// <summary>A value's index on one axis.</summary>
    public int IndexOn(int axis, int position)
    {
        for (var later = Shape.Length - 1; later > axis; later--)
            position /= Shape[later];
        return position % Shape[axis];
    }
}

/// <summary>A .npy file, as numpy.lib.format describes it: a mark, a version, a header and the values.</summary>
internal sealed partial record NumPyFile(string Path, string Type, bool IsFortranOrder, int[] Shape, byte[] Data)
{
    /// <summary>The bytes that every array starts with.</summary>
    public static ReadOnlySpan<byte> Mark => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public bool HoldsObjects => Type.Contains("|O", StringComparison.Ordinal);

    public static NumPyFile Open(byte[] bytes, string path)
    {
        if (bytes.Length < 12)
            throw Damaged(path);
        var isFirstVersion = bytes[6] == 1;
        var start = isFirstVersion ? 10 : 12;
        var length = isFirstVersion
            ? BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8))
            : BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8));
        if (length > Math.Min(bytes.Length - start, PolicyLimits.LongestLine))
            throw Damaged(path);

        var header = Encoding.Latin1.GetString(bytes, start, (int)length);
        var type = TypeField().Match(header);
        var shape = ShapeField().Match(header);
        if (!type.Success || !shape.Success)
            throw Damaged(path);
        var sizes = shape.Groups[1].Captures.Select(size => double.Parse(size.Value, CultureInfo.InvariantCulture));
        return new NumPyFile(
            path,
            type.Groups[1].Value,
            header.Contains("True", StringComparison.Ordinal),
            [.. sizes.Select(size => (int)Math.Min(size, int.MaxValue))],
            bytes[(start + (int)length)..]
        );
    }

    public NumberArray ToArray()
    {
        if (!NumberType().IsMatch(Type))
        {
            var type = PolicyProblems.Quote(Type.Trim('\''));
            throw new BadInputException($"{Path}: its values are of the type {type}. Save an array of numbers.");
        }

        var count = Shape.Aggregate(1.0, (product, size) => product * size);
        if (count == 0)
            throw new BadInputException($"{Path}: the array is empty. Check that it was saved.");
        if (!(count <= PolicyLimits.Values))
            throw new BadInputException(
                $"{Path}: an array has at most {PolicyLimits.Values:N0} values. {PolicyLimits.Advice}"
            );
        var width = Type[3] - '0';
        if (Data.AsSpan((int)Math.Min(count * width, Data.Length)).StartsWith(Mark))
            throw new BadInputException(
                $"{Path}: it holds more than one array. Save the table alone, with numpy.save."
            );
        if (Data.Length != count * width)
            throw Damaged(Path);

        var array = new NumberArray(Shape, new double[(int)count]);
        for (var position = 0; position < array.Values.Length; position++)
        {
            var stored = IsFortranOrder ? FortranPosition(array, position) : position;
            array.Values[position] = ValueOf(Data.AsSpan(stored * width, width));
        }

        return array;
    }

    private static BadInputException Damaged(string path) =>
        new($"{path}: this NumPy file is cut short or damaged. Save it again.");

    private static int FortranPosition(NumberArray array, int position)
    {
        var stored = 0;
        for (var axis = array.Shape.Length - 1; axis >= 0; axis--)
            stored = stored * array.Shape[axis] + array.IndexOn(axis, position);
        return stored;
    }

    private double ValueOf(ReadOnlySpan<byte> bytes)
    {
        var isBigEndian = Type[1] == '>';
        ulong bits = 0;
        for (var place = 0; place < bytes.Length; place++)
            bits = (bits << 8) | bytes[isBigEndian ? place : bytes.Length - 1 - place];
        var spareBits = 64 - 8 * bytes.Length;
        return (Type[2], bytes.Length) switch
        {
            ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('i', _) => ((long)bits << spareBits) >> spareBits,
            _ => bits,
        };
    }

    [GeneratedRegex(@"'descr': *('[^']*'|\[.*\])")]
    private static partial Regex TypeField();

    [GeneratedRegex(@"'shape': *\((?:((?>[0-9]+))L?,? *){0,32}\)")]
    private static partial Regex ShapeField();

    [GeneratedRegex("^'[<>|=](?:f[248]|[iu][1248]|b1)'$")]
    private static partial Regex NumberType();
}
