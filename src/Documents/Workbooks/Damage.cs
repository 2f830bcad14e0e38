using PrpUmp.Problem;

namespace PrpUmp.Documents.Workbooks;

/// <summary>A damaged workbook surfaces as any of a dozen exceptions from the zip, XML and record readers. Each becomes one message.</summary>
internal static class Damage
{
    public static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not (InputException or OutOfMemoryException))
        {
            throw new InputException(
                $"{path}: the workbook is damaged; try to open it in a spreadsheet and save it again. {fault.Message}"
            );
        }
    }

    public static IEnumerable<T> Guard<T>(string path, IEnumerable<T> items)
    {
        using var each = Guard(path, items.GetEnumerator);
        Func<bool> next = each.MoveNext;
        while (Guard(path, next))
            yield return each.Current;
    }
}
