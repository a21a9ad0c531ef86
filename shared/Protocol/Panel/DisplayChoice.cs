namespace PumpController.Protocol;

/// <summary>The places of the values in <see cref="StationSettings.Display"/>, and the size of the screen.</summary>
public static class DisplayChoice
{
    /// <summary>0 English, 1 French.</summary>
    public const int Language = 0;

    /// <summary>0 l/s, 1 m³/h, 2 US gpm.</summary>
    public const int FlowUnit = 1;

    /// <summary>0 bar, 1 m, 2 psi, 3 kPa.</summary>
    public const int PressureUnit = 2;

    /// <summary>0 m, 1 ft.</summary>
    public const int LevelUnit = 3;

    public const int Length = 4;
    public const int Columns = 20;
    public const int Rows = 4;

    /// <summary>The values of <see cref="StationSettings.ContactNames"/> that hold one name.</summary>
    public const int WordsPerName = Columns / 4;
}
