using System.Text;

namespace PrpUmp.Cli.Screen;

/// <summary>Writes to a stream that may fail, as on a hang-up or a full disk. The rest is then dropped, so that results still reach their files.</summary>
/// <param name="sign">That of the screen, if this stream goes to it.</param>
internal sealed class ScreenWriter(TextWriter stream, BusySign? sign) : TextWriter
{
    public override Encoding Encoding => stream.Encoding;

    /// <summary>Why a write failed, if one did.</summary>
    public string? Fault { get; private set; }

    public override void Write(char value) => Write($"{value}");

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            sign?.MakeWay();
            if (Fault is null)
                stream.Write(value);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            Fault = fault.Message;
        }
    }
}
