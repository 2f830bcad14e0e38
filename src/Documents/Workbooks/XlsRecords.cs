using System.Buffers.Binary;
using System.Text;

namespace PrpUmp.Documents.Workbooks;

/// <summary>The kinds of record that are read, by their names and numbers in Microsoft's [MS-XLS].</summary>
internal enum XlsRecord
{
    Formula = 0x06,
    Eof = 0x0A,
    Date1904 = 0x22,
    FilePass = 0x2F,
    Continue = 0x3C,
    BoundSheet = 0x85,
    MulRk = 0xBD,
    RString = 0xD6,
    Xf = 0xE0,
    MergeCells = 0xE5,
    Sst = 0xFC,
    LabelSst = 0xFD,
    Number = 0x203,
    Label = 0x204,
    BoolErr = 0x205,
    String = 0x207,
    Row = 0x208,
    Rk = 0x27E,
    Format = 0x41E,
    Bof = 0x809,
}

/// <summary>Walks the records of an xls workbook, and reads the fields of the present one in order.</summary>
internal sealed class XlsRecords(Stream stream)
{
    private const int HeaderBytes = 4;
    private readonly byte[] data = new byte[ushort.MaxValue];
    private int length;
    private int position;

    public XlsRecord Type { get; private set; }

    public int BytesLeft => length - position;

    /// <summary>The records from here to the end of this part, without those of any chart inside it.</summary>
    public IEnumerable<XlsRecord> OfPart()
    {
        for (var depth = 0; Next();)
        {
            depth += Type == XlsRecord.Bof ? 1 : Type == XlsRecord.Eof ? -1 : 0;
            if (depth <= 0)
                yield break;
            if (depth == 1)
                yield return Type;
        }

        throw new InvalidDataException("It ends too early.");
    }

    public ReadOnlySpan<byte> Bytes(int count)
    {
        if (BytesLeft == 0 && count > 0)
            GoOn();
        position += count;
        return position <= length ? data.AsSpan(position - count, count) : throw new InvalidDataException("A record is too short.");
    }

    public int Byte() => Bytes(1)[0];

    public int Short() => BinaryPrimitives.ReadUInt16LittleEndian(Bytes(2));

    public int Int() => BinaryPrimitives.ReadInt32LittleEndian(Bytes(4));

    /// <summary>A text of this many characters. It may run on into further records, each with a width of its own.</summary>
    public string Text(int characters)
    {
        const int Wide = 1, HasPhonetics = 4, HasRuns = 8, BytesPerRun = 4;
        var flags = Byte();
        long extra = ((flags & HasRuns) != 0 ? BytesPerRun * Short() : 0) + (long)((flags & HasPhonetics) != 0 ? Int() : 0);
        var text = new StringBuilder();
        while (characters > 0)
        {
            if (BytesLeft == 0)
                flags = Byte();
            var width = (flags & Wide) + 1;
            var count = Math.Clamp(BytesLeft / width, 1, characters);
            var bytes = Bytes(count * width);
            for (var i = 0; i < count; i++)
                text.Append((char)(width == 1 ? bytes[i] : BinaryPrimitives.ReadUInt16LittleEndian(bytes[(2 * i)..])));
            characters -= count;
        }

        while (extra > 0)
            extra -= Bytes((int)Math.Clamp(BytesLeft, 1, extra)).Length;
        return text.ToString();
    }

    private bool Next()
    {
        if (stream.ReadAtLeast(data.AsSpan(0, HeaderBytes), HeaderBytes, throwOnEndOfStream: false) < HeaderBytes)
            return false;
        Type = (XlsRecord)BinaryPrimitives.ReadUInt16LittleEndian(data);
        length = BinaryPrimitives.ReadUInt16LittleEndian(data.AsSpan(2));
        position = 0;
        stream.ReadExactly(data, 0, length);
        return true;
    }

    private void GoOn()
    {
        if (!Next() || Type != XlsRecord.Continue)
            throw new InvalidDataException("A record is cut short.");
    }
}
