using PrpUmp.Documents.Tables;

namespace PrpUmp.Tests;

public class TableTests
{
    private static readonly TextTable Hostile = new(
        "t",
        ["name", "n"],
        [
            ["=1+1", Cell.Exact(-1.5)],
            ["<script>", Cell.Blank],
            ["50%_a&b|\"c\",d", Cell.Exact(2)],
        ]
    );

    [Test]
    public void CsvKeepsTextAsTextAndNumbersAsNumbers() =>
        Assert.That(CsvTable.Render(Hostile), Is.EqualTo("name,n\n'=1+1,-1.5\n<script>,\n\"50%_a&b|\"\"c\"\",d\",2\n"));

    [Test]
    public void MarkdownEscapesMarkup() =>
        Assert.That(MarkdownTable.Render(Hostile), Does.Contain("| &lt;script> |").And.Contain("| 50%\\_a&amp;b\\|\"c\",d | 2 |"));
}
