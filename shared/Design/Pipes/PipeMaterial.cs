namespace PumpController.Design.Pipes;

/// <summary>What a pipe is made of.</summary>
public enum PipeMaterial
{
    /// <summary>Welded steel.</summary>
    Steel,

    /// <summary>Ductile iron.</summary>
    DuctileIron,

    /// <summary>Grey cast iron.</summary>
    CastIron,

    /// <summary>Reinforced or prestressed concrete.</summary>
    Concrete,

    /// <summary>Asbestos cement.</summary>
    AsbestosCement,

    /// <summary>Unplasticised PVC.</summary>
    Pvc,

    /// <summary>High-density polyethylene.</summary>
    Hdpe,

    /// <summary>Glass-reinforced polyester.</summary>
    Grp,

    /// <summary>Copper.</summary>
    Copper,
}

/// <summary>Typical properties of pipe materials, used where a file gives none.</summary>
public static class PipeMaterials
{
    /// <summary>Young's modulus under a short load such as a surge.</summary>
    public static double ModulusPa(this PipeMaterial material) => material switch
    {
        PipeMaterial.Steel => 2e11,
        PipeMaterial.DuctileIron => 1.7e11,
        PipeMaterial.CastIron => 1e11,
        PipeMaterial.Concrete => 3e10,
        PipeMaterial.AsbestosCement => 2.3e10,
        PipeMaterial.Pvc => 3e9,
        PipeMaterial.Hdpe => 1.2e9,
        PipeMaterial.Grp => 2e10,
        _ => 1.2e11,
    };

    /// <summary>Roughness of a main in service.</summary>
    public static double RoughnessM(this PipeMaterial material) => material switch
    {
        PipeMaterial.Steel or PipeMaterial.CastIron => 0.4e-3,
        PipeMaterial.Concrete => 0.3e-3,
        PipeMaterial.DuctileIron or PipeMaterial.AsbestosCement => 0.1e-3,
        _ => 0.03e-3,
    };
}
