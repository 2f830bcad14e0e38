using System.Text.RegularExpressions;
using PrpUmp.Documents.Sheets;
using PrpUmp.Problem.Files;

namespace PrpUmp.Planning.Tables;

/// <summary>How surely a header means a property. Of two columns, the surer is read; two as sure are ambiguous.</summary>
internal enum Likeness
{
    OwnName,
    OtherName,
    LooseName,

    /// <summary>A Spanish or a regulator's name. It comes after the others so that a table with both keeps its meaning.</summary>
    FurtherName,

    /// <summary>Expressly the wellhead's. Among the columns of one coordinate, this goes before even its own name.</summary>
    Surface,
    Qualified,

    /// <summary>In an old datum, provisional, or in minutes and seconds, which registers give beside a better column.</summary>
    SecondBest,

    /// <summary>Latitude and longitude in one cell.</summary>
    Pair,
}

/// <summary>Something that a table may say of a well, with the folded headers that mean it.</summary>
/// <param name="names">Its own name first.</param>
/// <param name="stems">Parts of a header that make it worth suggesting.</param>
internal sealed partial class WellProperty(
    string name,
    Quantity quantity,
    string names,
    string looseNames,
    string furtherNames,
    string stems
)
{
    private const string Surface = "surface|surf|srf|shl|sfc|wellhead|tophole|boca|cabeza|cabeca|superficie|definitiva";
    private const string Hemispheres = "north|norte|south|sul|east|este|leste|west|oeste";
    private const string Old = "nad27|nad1927|27|sad69|psad56|4c|dms|gms|provisoria";
    private const string Neutral =
        "sur|sh|sl|wh|head|top|th|base|sup|"
        + "hole|well|poco|pozo|location|loc|coordinates?|coordenadas?|coord|geografica|gis|calc|utm|del|de|do|da|dd|gd|dec|decimal|deg|degrees|grados|graus|"
        + "nad83|nad1983|83|wgs84|wgs|84|sirgas2000|sirgas|n|s|e|w|o|m|ft|km";

    private readonly Dictionary<string, Likeness> matches = new[] { names.Split(' ')[0], names, looseNames, furtherNames }
        .SelectMany((some, rank) => some.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(key => (key, (Likeness)rank)))
        .DistinctBy(each => each.key)
        .ToDictionary();

    public static WellProperty Id { get; } =
        new(
            "id",
            Quantity.Amount,
            "id well wellid poco idpoco iddopoco",
            "wellname name nome nomepoco nomedopoco nomepocoanp codigo code identificador",
            "pozo idpozo iddelpozo nombre nombrepozo nombredelpozo sigla",
            "well poco pozo name nome nombre site ident cod permit"
        );

    public static WellProperty X { get; } =
        new("x", Quantity.Kilometres, "x easting coordx coordenadax xcoord xcoordinate", "", "este leste east utme", "east este");

    public static WellProperty Y { get; } =
        new("y", Quantity.Kilometres, "y northing coordy coordenaday ycoord ycoordinate", "", "norte north utmn", "north norte");

    public static WellProperty Latitude { get; } = new("latitude", Quantity.Degrees, "latitude lat", "", "latitud", "lat");

    public static WellProperty Longitude { get; } = new("longitude", Quantity.Degrees, "longitude lon long lng", "", "longitud", "lon lng");

    public static WellProperty Volume { get; } =
        new(
            "volume",
            Quantity.Amount,
            "volume vazao vol",
            "oil oleo oilvolume volumedeoleo production producao yield",
            "volumen caudal produccion petroleo crudo aceite",
            "vol oil oleo petr prod bbl vaz caud crud"
        );

    public static WellProperty Service { get; } =
        new(
            "service",
            Quantity.Minutes,
            "service servicetime permanencia tempodepermanencia tempopermanencia servico tempodeservico",
            "",
            "servicio tiempodeservicio tiemposervicio tiempodepermanencia",
            "serv perman dura swab piston"
        );

    public static WellProperty RefillDays { get; } =
        new(
            "refillDays",
            Quantity.Days,
            "refill refilldays refilltime reenchimento tempodereenchimento temporeenchimento diasdereenchimento diasreenchimento",
            "",
            "recarga diasderecarga tiempoderecarga recuperacion diasderecuperacion tiempoderecuperacion rellenado relleno",
            "refil reench recarg recup recov interval"
        );

    public static WellProperty FirstDay { get; } =
        new("firstDay", Quantity.Days, "firstday primeirodia diainicial", "", "primerdia", "first primeir primer ready availab disponi");

    public static WellProperty LastVisit { get; } =
        new(
            "lastVisit",
            Quantity.Dates,
            "lastvisit lastvisited lastvisitdate dateoflastvisit ultimavisita datadaultimavisita dataultimavisita ultvisita",
            "lastserviced lastservicedate lastswab lastswabbed lastdrained ultimopistoneio ultimoatendimento",
            "fechaultimavisita fechadeultimavisita fechadelaultimavisita ultimoservicio ultimopistoneo",
            "last ult"
        );

    public static WellProperty Due { get; } =
        new(
            "due",
            Quantity.Dates,
            "due duedate dueday dueby dueon visitby mustvisitby prazo datalimite dialimite visitarate",
            "deadline vencimento datadevencimento",
            "fechalimite plazo vencimiento fechadevencimiento visitarhasta",
            "due deadl prazo plazo limit venc"
        );

    public static WellProperty Closed { get; } =
        new(
            "closed",
            Quantity.Dates,
            "closed closeddates closeddays closedon fechado fechadoem datasfechadas diasfechados diasfechado datasfechado",
            "closures shut unavailable interditado interdicao bloqueado indisponivel fechamento datasdefechamento",
            "cerrado fechascerradas fechascerrado diascerrados diascerrado cierre fechasdecierre diasdecierre",
            "clos shut fechad cerrad cierre interdi bloq"
        );

    public static WellProperty ClosedFrom { get; } =
        new("closedFrom", Quantity.Dates, "closedfrom closedsince fechadode fechadodesde", "", "cerradodesde", "closedfrom");

    public static WellProperty ClosedUntil { get; } =
        new("closedUntil", Quantity.Dates, "closeduntil closedto closedtill fechadoate", "", "cerradohasta", "closeduntil");

    /// <summary>Those that give the well itself. They alone tell which row is the header.</summary>
    public static IReadOnlyList<WellProperty> Basic { get; } = [Id, X, Y, Latitude, Longitude, Volume, Service, RefillDays, FirstDay];

    public static IReadOnlyList<WellProperty> Dated { get; } = [LastVisit, Due, Closed, ClosedFrom, ClosedUntil];

    public static IReadOnlyList<WellProperty> All { get; } = [.. Basic, .. Dated];

    public string Name => name;

    public Quantity Quantity => quantity;

    public bool IsCoordinate => Quantity is Quantity.Degrees or Quantity.Kilometres;

    /// <summary>The property that a user's option names.</summary>
    public static WellProperty? Named(string name) =>
        All.FirstOrDefault(property => property.Rank(Header.Of(name)) is Likeness.OwnName or Likeness.OtherName or Likeness.FurtherName);

    /// <summary>Whether a header is that of a number by which a regulator knows each well: an API number or a UWI.</summary>
    public static bool IsRegisterNumber(Header header) => RegisterNumber().IsMatch(header.Key);

    /// <returns>Null if the header means something else.</returns>
    public Likeness? Rank(Header header)
    {
        var whole = header.Key + header.Unit;
        var named = matches.TryGetValue(whole, out var match) || matches.TryGetValue(header.Key, out match) ? match : (Likeness?)null;
        if (this == Id)
            return named ?? (IsRegisterNumber(header) ? Likeness.Qualified : null);
        if (!IsCoordinate || whole.Length == 0)
            return named;

        if (Quantity == Quantity.Degrees && BothAngles().IsMatch(whole))
            return Likeness.Pair;

        // The bottom of the hole is no qualifier here, since no truck can drive to it.
        var qualified = Qualified().Match(whole);
        return !qualified.Success || !matches.ContainsKey(qualified.Groups["name"].Value) ? named
            : qualified.Groups["old"].Success ? Likeness.SecondBest
            : qualified.Groups["surface"].Success ? Likeness.Surface
            : named ?? Likeness.Qualified;
    }

    /// <summary>Whether a header that sounds like this property says that it holds something else.</summary>
    public bool IsRuledOutBy(string header) => this == Volume && Header.Words(header).Exists(NotOil().IsMatch);

    public bool Resembles(Header header) =>
        stems.Split(' ').Any(header.Key.Contains) || Spelling.Nearest(header.Key, matches.Keys) is not null;

    [GeneratedRegex(
        $"^(?:(?<surface>{Surface})|(?<old>{Old})|{Neutral}){{0,5}}?"
            + "(?<name>latitude|latitud|lat|longitude|longitud|long|lon|lng|easting|northing|east|north|leste|este|norte|x|y)"
            + $"(?:(?<surface>{Surface})|(?<old>{Old})|{Neutral}|{Hemispheres}|x|y){{0,5}}$"
    )]
    private static partial Regex Qualified();

    [GeneratedRegex("^(lat(itude?)?(lon|lng|long|longitude?)|(lon|lng|long|longitude?)lat(itude?)?)(deg|dd)?$")]
    private static partial Regex BothAngles();

    [GeneratedRegex("^(water|wtr|agua|brine|gas|mcf|cum|cumulative|acum|acumulad[ao]|inj|injected|injetad[ao]|price|preco|precio|gravity|cut)$")]
    private static partial Regex NotOil();

    [GeneratedRegex("^(well|us)?(api|uwi|uwid)(uwi|well)?(number|numb|num|no|nbr|id|label)?(8|10|12|14|16)?$|^uniquewellid(entifier)?$")]
    private static partial Regex RegisterNumber();
}
