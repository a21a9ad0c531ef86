namespace PumpController.Design.Surge.Engine;

/// <summary>A point with one head, where pipes and links meet.</summary>
internal sealed class Node(double headM, double vapourHeadM)
{
    // Holds the head of a node that shut valves have cut off. It is far less storage than any real fitting has.
    private const double StrayConductance = 1e-13;

    private double _lastHeadM = headM;

    public double HeadM { get; set; } = headM;

    /// <summary>The head at which the water here boils.</summary>
    public double VapourHeadM { get; set; } = vapourHeadM;

    /// <summary>Whether its head is given, as at a tank, and not solved for.</summary>
    public bool IsFixed { get; init; }

    /// <summary>A fixed node with no water left: it takes what comes, and gives nothing to a pipe.</summary>
    public bool IsDry { get; set; }

    /// <summary>A flow that leaves whatever the head.</summary>
    public double DemandM3PerS { get; set; }

    /// <summary>The elastic storage of the short pipes that end here, per metre of head.</summary>
    public double StorageM2 { get; set; }

    public double CavityM3 { get; private set; }

    public PipeEnd[] Ends { get; set; } = [];

    public Link[] Links { get; set; } = [];

    /// <summary>Its place in its cluster, or -1 if it is fixed.</summary>
    public int Index { get; set; } = -1;

    /// <summary>What entered from pipes and links in the last step.</summary>
    public double InflowM3PerS
    {
        get
        {
            double sum = LinkInflowM3PerS();
            foreach (PipeEnd end in Ends)
            {
                sum += end.InflowM3PerS;
            }

            return sum;
        }
    }

    public static Node Fixed(double headM) => new(headM, double.NegativeInfinity) { IsFixed = true };

    /// <summary>What would be left over at the present head once any cavity is filled. The links must have been tried.</summary>
    /// <param name="conductance">How fast that falls with the head, links apart.</param>
    public double SurplusM3PerS(double perStep, out double conductance)
    {
        conductance = StrayConductance + StorageM2 * perStep;
        double sum = LinkInflowM3PerS() - DemandM3PerS - CavityM3 * perStep - conductance * (HeadM - _lastHeadM);
        foreach (PipeEnd end in Ends)
        {
            sum += end.Try(HeadM, out double endConductance);
            conductance += endConductance;
        }

        return sum;
    }

    /// <summary>Solves and accepts, in closed form, what most nodes of a network are: open pipes that meet, perhaps with one outlet.</summary>
    /// <returns>False, with nothing changed, if a valve or a cavity is involved.</returns>
    public bool TrySolvePlain(Outlet? outlet, double perStep)
    {
        double conductance = StorageM2 * perStep;
        double supplyM3PerS = conductance * _lastHeadM - DemandM3PerS - CavityM3 * perStep;
        foreach (PipeEnd end in Ends)
        {
            if (!end.IsPlain)
            {
                return false;
            }

            conductance += end.Admittance;
            supplyM3PerS += end.Admittance * end.Arriving;
        }

        double impedance = 1 / conductance;
        double headM = supplyM3PerS * impedance;
        double drawnM3PerS = outlet?.FlowFedBy(headM, impedance) ?? 0;
        headM -= impedance * drawnM3PerS;
        if (!(headM > VapourHeadM))
        {
            return false;
        }

        (HeadM, _lastHeadM, CavityM3) = (headM, headM, 0);
        outlet?.FlowM3PerS = drawnM3PerS;
        foreach (PipeEnd end in Ends)
        {
            end.CommitPlain(headM);
        }

        return true;
    }

    /// <summary>Accepts the present head. At vapour pressure, whatever water is lacking is the cavity.</summary>
    public void Commit(double surplusM3PerS, double stepS)
    {
        CavityM3 = HeadM <= VapourHeadM && surplusM3PerS < 0 ? -surplusM3PerS * stepS : 0;
        _lastHeadM = HeadM;
        foreach (PipeEnd end in Ends)
        {
            end.Commit(HeadM, CavityM3);
        }
    }

    private double LinkInflowM3PerS()
    {
        double sum = 0;
        foreach (Link link in Links)
        {
            sum += link.To == this ? link.FlowM3PerS : -link.FlowM3PerS;
        }

        return sum;
    }
}
