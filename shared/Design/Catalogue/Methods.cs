namespace PumpController.Design.Catalogue;

/// <summary>Every method that can be run by name.</summary>
/// <example><c>Methods.Named("joukowsky").Run(("wave_speed", 1117), ("velocity", 0.88))["surge"]</c> is 100.2.</example>
public static class Methods
{
    /// <summary>The methods under their subjects.</summary>
    public static IReadOnlyList<(string Subject, IReadOnlyList<Method> Methods)> BySubject { get; } =
    [
        ("Demand", DemandMethods.All), ("Storage", StorageMethods.All), ("Friction", FrictionMethods.All), ("Pipes", PipeMethods.All),
        ("Economics", EconomicMethods.All),
        ("Pumps", PumpMethods.All), ("Surge by hand", SurgeMethods.All), ("Works", WorksMethods.All), ("Drainage", DrainageMethods.All),
    ];

    /// <summary>All of them.</summary>
    public static IReadOnlyList<Method> All { get; } = [.. BySubject.SelectMany(subject => subject.Methods)];

    /// <summary>The method of that name.</summary>
    public static Method Named(string name) => All.FirstOrDefault(method => method.Name == name) ?? throw new DesignException($"there is no method '{name}'");
}
