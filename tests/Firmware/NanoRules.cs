using Mono.Cecil;
using Mono.Cecil.Cil;

namespace PumpController.Firmware.Tests;

/// <summary>Finds, in IL, what nanoCLR would refuse or would run differently from .NET, and what a scan must not do.</summary>
internal static class NanoRules
{
    private static readonly string[] ScanMayCall = ["System.Threading.Monitor::Enter", "System.Threading.Monitor::Exit", "System.Array::Copy"];

    public static IEnumerable<string> Breaches(TypeDefinition type)
    {
        IEnumerable<string> own = type.Fields.SelectMany(field => OfType(field.FieldType)).Concat(type.Interfaces.SelectMany(item => OfType(item.InterfaceType)));
        own = type.HasGenericParameters ? own.Append("generics") : own;

        // The interpreter boxes every struct on the heap, and copies it at times when .NET would not.
        own = type is { IsValueType: true, IsEnum: false, DeclaringType: not { Name: "<PrivateImplementationDetails>" } } ? own.Append("a struct") : own;
        return own.Select(what => $"{type.FullName}: {what}")
            .Concat(type.Methods.SelectMany(method => OfMethod(method).Select(what => $"{type.FullName}.{method.Name}: {what}")))
            .Distinct();
    }

    /// <summary>Every method that a method can reach, through overrides and interfaces too.</summary>
    public static HashSet<MethodDefinition> Reachable(MethodDefinition root, IReadOnlyList<TypeDefinition> types)
    {
        ILookup<string, MethodDefinition> methods = types.SelectMany(type => type.Methods).ToLookup(method => method.Name);
        HashSet<MethodDefinition> seen = [root];
        for (var open = new Queue<MethodDefinition>([root]); open.TryDequeue(out MethodDefinition? method);)
        {
            foreach (MethodReference call in Instructions(method).Select(instruction => instruction.Operand).OfType<MethodReference>())
            {
                bool isVirtual = methods[call.Name].Any(target => target.FullName == call.FullName && target.IsVirtual);
                foreach (MethodDefinition target in methods[call.Name].Where(target => target.FullName == call.FullName || isVirtual && target.IsVirtual).Where(seen.Add))
                {
                    open.Enqueue(target);
                }
            }
        }

        return seen;
    }

    /// <summary>Allocation, and calls into the library, which is where clocks, threads and I/O are.</summary>
    public static IEnumerable<string> ScanBreaches(MethodDefinition method) => Instructions(method).Select(instruction => instruction switch
    {
        { OpCode.Code: Code.Newobj or Code.Newarr or Code.Box or Code.Ldstr or Code.Ldftn } => "allocation",
        { Operand: MethodReference call } when call.DeclaringType.FullName.StartsWith("System.", StringComparison.Ordinal)
            && !ScanMayCall.Contains($"{call.DeclaringType.FullName}::{call.Name}") => $"a call to {call.DeclaringType.Name}.{call.Name}",
        _ => null,
    }).OfType<string>().Select(what => $"{method.DeclaringType.FullName}.{method.Name}: {what}");

    private static Instruction[] Instructions(MethodDefinition method) => method.HasBody ? [.. method.Body.Instructions] : [];

    private static IEnumerable<string> OfMethod(MethodDefinition method) => OfSignature(method)
        .Concat(method.HasBody ? method.Body.Variables.SelectMany(variable => OfType(variable.VariableType)) : [])
        .Concat(Instructions(method).SelectMany(OfInstruction));

    private static IEnumerable<string> OfSignature(MethodReference method) =>
        method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType).Append(method.DeclaringType).SelectMany(OfType)
            .Concat(method.HasGenericParameters || method.IsGenericInstance ? ["generics"] : []);

    private static IEnumerable<string> OfInstruction(Instruction instruction)
    {
        string name = instruction.OpCode.Name;
        string? what = name.Contains(".r4") || name.Contains(".r8") || name is "conv.r.un" or "ckfinite" ? "floating point"
            : name.Contains(".ovf") ? "checked arithmetic, which wraps there"
            : name is "calli" or "localloc" or "cpblk" or "initblk" or "sizeof" or "arglist" or "mkrefany" ? "unsafe code"
            : name == "constrained." || name == "box" && instruction.Operand is TypeReference { IsPrimitive: false } ? "an enum or struct as an object, whose text differs there"
            : null;
        return (what is null ? [] : new[] { what }).Concat(instruction.Operand switch
        {
            MethodReference call => OfSignature(call),
            FieldReference field => OfType(field.FieldType),
            TypeReference type => OfType(type),
            _ => [],
        });
    }

    private static IEnumerable<string> OfType(TypeReference type) => type switch
    {
        GenericParameter or GenericInstanceType => ["generics"],
        PointerType or FunctionPointerType => ["unsafe code"],
        ArrayType { Rank: > 1 } => ["an array of several dimensions"],
        TypeSpecification wrapper => OfType(wrapper.ElementType),
        { FullName: "System.Single" or "System.Double" or "System.Decimal" } => ["floating point"],
        _ => [],
    };
}
