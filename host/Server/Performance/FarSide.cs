namespace PumpController.Server.Performance;

/// <summary>What the sites that draw on a station's far tank say of it. Each is null where they cannot say.</summary>
/// <param name="DrawnM3PerS">What they take from it.</param>
/// <param name="LevelM">Its depth of water, by their own probe.</param>
internal readonly record struct FarSide(double? DrawnM3PerS, double? LevelM);
