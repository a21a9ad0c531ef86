namespace PumpController.Design.Surge.Engine;

/// <summary>
/// Anything between two nodes that is too short to carry a wave. Within a step its flow never falls as the head across it rises,
/// which is what guarantees that the nodes have one solution. A device on one node is a link from or to a fixed node.
/// </summary>
internal abstract class Link(Node from, Node to)
{
    public Node From { get; } = from;

    public Node To { get; } = to;

    /// <summary>From <see cref="From"/> to <see cref="To"/>, at the last trial.</summary>
    public double FlowM3PerS { get; set; }

    /// <summary>The rate of change of that flow with the head across the link.</summary>
    public double Conductance { get; private set; }

    /// <summary>The water that it stores per metre of head, which tells how slowly the system may swing.</summary>
    public virtual double StorageM2 => 0;

    /// <summary>Whether it has done something that can stop water dead, and so make a peak that a coarse grid misjudges.</summary>
    public virtual bool HasSlammed => false;

    /// <summary>Moves on whatever does not depend on the coming step's heads.</summary>
    public virtual void Prepare(double stepS)
    {
    }

    /// <summary>Works out the flow at the nodes' present heads.</summary>
    public void Try()
    {
        FlowM3PerS = Flow(From.HeadM - To.HeadM, out double conductance);
        Conductance = conductance;
    }

    /// <summary>Accepts the last trial as the step's result.</summary>
    public virtual void Commit(double stepS)
    {
    }

    protected abstract double Flow(double dropM, out double conductance);
}
