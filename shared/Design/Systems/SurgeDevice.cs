namespace PumpController.Design.Systems;

/// <summary>Surge protection fitted on a main, at a distance from its start.</summary>
public abstract record SurgeDevice(double ChainageM);
