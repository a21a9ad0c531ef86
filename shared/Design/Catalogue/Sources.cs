namespace PumpController.Design.Catalogue;

/// <summary>The studies that the methods are taken from.</summary>
internal static class Sources
{
    public const string Bouira = "Zerara & Mazouzi (1983)";
    public const string Blida = "Taiebi & Yahia (1984)";
    public const string Chlef = "Belaib (2009)";
    public const string Tichy = "Chikh (2011)";
    public const string Athmania = "Dib (2016)";
}
