using PrpUmp.Documents;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning.Tables;

/// <summary>The rows under the header that the user wants read. The depot's row is wanted whatever the conditions say.</summary>
internal sealed class RowChoice
{
    private const int MostValuesListed = 5;
    private const int MostValuesCounted = 10_000;

    /// <summary>How many times the limit of wells may be read where rows can still be left out for their faults.</summary>
    private const int SkippingLeeway = 4;

    private readonly WellColumns columns;
    private readonly Choices choices;
    private readonly List<(int Column, Condition Condition, string Value)> conditions;
    private readonly int[] idColumns;

    // For each condition's column: how often each value occurs, to suggest one if no row is kept.
    private readonly Dictionary<int, Dictionary<string, int>> seen = [];

    /// <param name="mayBeSkipped">Tells a row that will be left out later, and so does not count towards the limit.</param>
    public RowChoice(WellColumns columns, Choices choices, Func<SheetRow, bool> mayBeSkipped)
    {
        this.columns = columns;
        this.choices = choices;
        conditions = [.. choices.Conditions.Select(condition => (ColumnOf(condition), condition, Plain(condition.Value)))];
        idColumns = [columns[WellProperty.Id]!.Index, .. columns.RegisterColumns];
        Read(mayBeSkipped);
        if (Unwanted > 0 && Rows.TrueForAll(IsDepot))
            throw NoneKept();
    }

    public List<SheetRow> Rows { get; } = [];

    /// <summary>All rows in order, wanted or not, as far as a table of road times could have them.</summary>
    public List<SheetRow> Listed { get; } = [];

    /// <summary>Rows that fail a condition.</summary>
    public int Unwanted { get; private set; }

    public IEnumerable<int> Columns => conditions.Select(each => each.Column);

    public int HiddenLeftOut { get; private set; }

    public static bool IsDepotName(string id) => id.Length < 12 && Header.Fold(id) is "depot" or "eto" or "deposito";

    public static InputException TooMany(HeaderRow top) =>
        new($"{top.Sheet.Place}: more rows than the limit of {Limits.Wells} wells; pick some with --where \"HEADER=VALUE\"");

    /// <summary>Whether the row is the one that <c>--depot</c> names, or one that calls itself the depot.</summary>
    public bool IsDepot(SheetRow row) => IsNamedDepot(row) || idColumns.Any(column => IsDepotName(row[column].Text));

    public bool IsNamedDepot(SheetRow row) =>
        choices.DepotId is { } id && idColumns.Any(column => row[column].Shown.Equals(id, StringComparison.OrdinalIgnoreCase));

    // Case, accents and spacing do not count, but signs and points do.
    private static string Plain(string value) => value.Any(char.IsLetter) ? Header.Fold(value) : value;

    private int ColumnOf(Condition condition)
    {
        var top = columns.Top;
        if (top.Named(condition.Header) is [var column, ..])
            return column;

        var names = top.Columns.Select(top.NameOf).ToList();
        var meant = Spelling.Nearest(condition.Header, names)
            ?? names.Find(name => Header.Fold(name).Contains(Header.Fold(condition.Header), StringComparison.Ordinal));
        throw new InputException(
            $"{top.Sheet.Path}: --where: no column is headed \"{condition.Header}\"; "
                + (
                    meant is null
                        ? $"the headers are {Figures.List(names, 80)}"
                        : $"perhaps {Flag.Of("--where", $"{meant}{(condition.IsNegated ? "!" : "")}={condition.Value}")}"
                )
        );
    }

    // Reading stops at the limit, so a huge file is refused quickly.
    private void Read(Func<SheetRow, bool> mayBeSkipped)
    {
        var top = columns.Top;
        var counted = 0;
        foreach (var row in top.Sheet.Rows.Where(row => row.Number > top.Row.Number))
        {
            if (Listed.Count <= Limits.MatrixWells + Sheet.TitleRows)
                Listed.Add(row);

            var isHidden = row.IsHidden && choices.Options.SkipHidden;
            if ((isHidden || !MeetsConditions(row)) && !IsDepot(row))
            {
                HiddenLeftOut += isHidden ? 1 : 0;
                Unwanted += isHidden ? 0 : 1;
                continue;
            }

            Rows.Add(row);
            counted += mayBeSkipped(row) ? 0 : 1;
            if (counted > Limits.Wells + Sheet.TitleRows || Rows.Count > SkippingLeeway * Limits.Wells)
                throw TooMany(top);
        }
    }

    /// <summary>A row must have one of the values asked of each column, and none of those ruled out.</summary>
    private bool MeetsConditions(SheetRow row)
    {
        var meets = true;
        foreach (var onColumn in conditions.GroupBy(each => each.Column))
        {
            var cell = row[onColumn.Key];
            var counts = seen.TryGetValue(onColumn.Key, out var known) ? known : seen[onColumn.Key] = [];
            if (counts.Count < MostValuesCounted || counts.ContainsKey(cell.Shown))
                counts[cell.Shown] = counts.GetValueOrDefault(cell.Shown) + 1;

            var value = Plain(cell.Shown);
            var hits = onColumn.Where(each => each.Value == value || each.Value == cell.Text).ToList();
            meets &= !hits.Exists(each => each.Condition.IsNegated) && (hits.Count > 0 || onColumn.All(each => each.Condition.IsNegated));
        }

        return meets;
    }

    private InputException NoneKept()
    {
        var top = columns.Top;
        var (column, condition, value) = conditions.FirstOrDefault(
            each => !each.Condition.IsNegated && !seen[each.Column].Keys.Any(text => Plain(text) == each.Value),
            conditions[0]
        );
        var likely = seen[column]
            .Where(each => each.Key.Length > 0)
            .OrderByDescending(each =>
                (
                    Plain(each.Key).Contains(value, StringComparison.Ordinal) || Spelling.Nearest(value, [Plain(each.Key)]) is not null,
                    each.Value
                )
            )
            .Take(MostValuesListed)
            .Select(each => $"\n  {Flag.Of("--where", $"{top.NameOf(column)}={each.Key}")} ({Figures.Count(each.Value, "row")})");
        return new InputException(
            $"{top.Sheet.Path}: no well meets every --where. Column \"{condition.Header}\" has values such as these:{string.Concat(likely)}"
        );
    }
}
