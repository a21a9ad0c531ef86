using Microsoft.AspNetCore.Http;
using PumpController.Reports;

namespace PumpController.Server.Api;

/// <summary>A request that will not be carried out, with its status and its explanation in both languages.</summary>
internal sealed class Refusal(int status, string english, string french) : Exception(english)
{
    public int Status => status;

    public static Refusal BadRequest(string english, string french) => new(StatusCodes.Status400BadRequest, english, french);

    public static Refusal Forbidden() => new(StatusCodes.Status403Forbidden, "Your role does not allow this.", "Votre rôle ne le permet pas.");

    public static Refusal NotFound() => new(StatusCodes.Status404NotFound, "There is no such thing here.", "Cet élément n’existe pas.");

    public static Refusal StoreDown() => new(StatusCodes.Status503ServiceUnavailable, "The database is not available.", "La base de données est indisponible.");

    public static void Unless(bool holds, string english, string french, int status = StatusCodes.Status409Conflict)
    {
        if (!holds)
        {
            throw new Refusal(status, english, french);
        }
    }

    public string In(Language language) => language.Pick(Message, french);
}
