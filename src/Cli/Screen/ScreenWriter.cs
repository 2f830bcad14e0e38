using System.Text;

namespace PrpUmp.Cli.Screen;

/// <summary>Writes to a terminal that may hang up. What is written after that is dropped, so that the results still reach their files.</summary>
internal sealed class ScreenWriter(TextWriter screen) : TextWriter
{
    public override Encoding Encoding => screen.Encoding;

    public override void Write(char value) => Write($"{value}");

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            screen.Write(value);
        }
        catch (IOException)
        {
            // Nobody is left to tell.
        }
    }
}
