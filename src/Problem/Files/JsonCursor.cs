using System.Text;
using System.Text.Json;

namespace PrpUmp.Problem.Files;

/// <summary>
/// Walks a JSON file once, without building a tree, and knows the line and the path of the value it stands on.
/// Every fault becomes an <see cref="InputException"/> that names them.
/// </summary>
internal ref struct JsonCursor
{
    private readonly string file;
    private readonly ReadOnlySpan<byte> text;
    private readonly List<Level> levels = [];
    private Utf8JsonReader reader;

    public JsonCursor(string file, ReadOnlySpan<byte> text)
    {
        this.file = file;
        this.text = text;
        reader = new Utf8JsonReader(text, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        Advance();
    }

    public readonly bool IsNull => reader.TokenType == JsonTokenType.Null;

    public readonly bool IsArray => reader.TokenType == JsonTokenType.StartArray;

    public readonly bool IsObject => reader.TokenType == JsonTokenType.StartObject;

    public void EnterObject() => Enter(JsonTokenType.StartObject, "an object in { }");

    public void EnterArray() => Enter(JsonTokenType.StartArray, "a list in [ ]");

    /// <summary>Moves to the value of the next key, or leaves the object and returns null.</summary>
    /// <param name="foreignKeys">Pass over keys that resemble no known one, as another program may add its own.</param>
    /// <param name="addedLater">A known key that is younger than the format, so that foreign keys may resemble it.</param>
    public string? NextKey(string[] known, bool foreignKeys = false, string? addedLater = null)
    {
        var level = levels[^1];
        for (level.Key = null; Advance() != JsonTokenType.EndObject; SkipValue())
        {
            var key = StringValue();
            var index = Array.IndexOf(known, key);
            if (index >= 0)
            {
                if ((level.KeysSeen & (1L << index)) != 0)
                    throw Fault($"the key \"{key}\" appears twice");
                level.Key = key;
                level.KeysSeen = level.KeysSeen | (1L << index);
                Advance();
                return key;
            }

            if (Spelling.Nearest(key, known.Where(each => each != addedLater)) is { } meant)
                throw Fault($"unknown key \"{key}\"; did you mean \"{meant}\"?");
            if (!foreignKeys)
                throw Fault($"unknown key \"{key}\"; the keys here are {string.Join(", ", known)}");
        }

        Leave();
        return null;
    }

    /// <summary>Moves to the next item, or leaves the list and returns false.</summary>
    public bool NextItem()
    {
        levels[^1].Item++;
        if (Advance() != JsonTokenType.EndArray)
            return true;
        Leave();
        return false;
    }

    public string Text() => reader.TokenType == JsonTokenType.String ? StringValue() : throw Expected("text in quotes");

    /// <summary>An id is text, but programs often write a whole number bare.</summary>
    public string Id() => reader.TokenType == JsonTokenType.Number && reader.TryGetInt64(out var number) ? Invariant($"{number}") : Text();

    public double Number() =>
        reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : throw Expected("a number");

    public int Whole() =>
        Number() is var number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw Expected($"a whole number up to {int.MaxValue}");

    public long Long() => reader.TokenType == JsonTokenType.Number && reader.TryGetInt64(out var number) ? number : Whole();

    public readonly bool Boolean() =>
        reader.TokenType switch
        {
            JsonTokenType.True => true,
            JsonTokenType.False => false,
            _ => throw Expected("true or false"),
        };

    /// <summary>Reads the format tag, telling a later version of this format from another kind of file.</summary>
    /// <param name="latest">Such as prpump-run/2. Every earlier version is read too.</param>
    /// <returns>The tag found.</returns>
    public string Format(string latest)
    {
        var found = Text();
        var kind = latest[..(latest.IndexOf('/') + 1)];
        if (!found.StartsWith(kind, StringComparison.Ordinal))
            throw Fault($"expected \"{latest}\", found \"{found}\"");
        if (found.Length != latest.Length || found[^1] < '1' || found[^1] > latest[^1])
            throw new InputException(Fault($"this version of PrpUmp reads \"{latest}\", not \"{found}\"").Message) { IsLaterFormat = true };
        return found;
    }

    public readonly InputException Missing(string key) => Fault($"the key \"{key}\" is missing");

    public readonly InputException Fault(string cause)
    {
        var line = text[..(int)reader.TokenStartIndex].Count((byte)'\n') + 1;
        var path = string.Concat(
            levels.Select(level =>
                level.Key is { } key ? $".{key}"
                : level.Item >= 0 ? $"[{level.Item}]"
                : ""
            )
        );
        return InputException.At(file, path.Length == 0 ? $"line {line}" : $"line {line}, {path.TrimStart('.')}", cause);
    }

    private readonly InputException Expected(string what)
    {
        var found = Encoding.UTF8.GetString(reader.ValueSpan[..Math.Min(40, reader.ValueSpan.Length)]);
        return Fault($"expected {what}, found {(reader.TokenType == JsonTokenType.String ? $"\"{found}\"" : found)}");
    }

    private readonly void Enter(JsonTokenType opening, string what)
    {
        if (reader.TokenType != opening)
            throw Expected(what);
        levels.Add(new Level());
    }

    private void Leave()
    {
        levels.RemoveAt(levels.Count - 1);

        // Reading past the last bracket finds any text that follows it.
        if (levels.Count == 0)
            Advance();
    }

    private void SkipValue()
    {
        var depth = reader.CurrentDepth;
        if (Advance() is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
            return;
        do Advance();
        while (reader.CurrentDepth > depth);
    }

    private string StringValue()
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Fault("the text has a broken \\u escape");
        }
    }

    private JsonTokenType Advance()
    {
        try
        {
            reader.Read();
            return reader.TokenType;
        }
        catch (JsonException fault)
        {
            var cause = fault.Message.Split(" LineNumber:")[0];
            if (cause.Contains("depth to be zero", StringComparison.Ordinal) || cause.Contains("end of data", StringComparison.Ordinal))
                cause = "the file ends too early.";

            // For a word that begins like true, false or null, the library quotes the whole rest of the file.
            if (cause.Contains("is an invalid JSON literal", StringComparison.Ordinal))
                cause = "a word without quotes must be true, false or null.";
            throw InputException.At(
                file,
                $"line {fault.LineNumber + 1}, column {fault.BytePositionInLine + 1}",
                $"not valid JSON: {cause}"
            );
        }
    }

    private sealed class Level
    {
        public string? Key { get; set; }

        public int Item { get; set; } = -1;

        public long KeysSeen { get; set; }
    }
}
