using System.Globalization;
using Mono.Cecil;

namespace PumpController.Project.Tests;

/// <summary>
/// All that a program built against an assembly can rely on, as one fact a line under each type. A fact names no
/// assembly, so a type that has moved and is forwarded has the same ones.
/// </summary>
internal static class BinarySurface
{
    public const string Indent = "  ";

    public static List<string> Of(string assemblyPath)
    {
        using var resolver = new DefaultAssemblyResolver();
        Array.ForEach(resolver.GetSearchDirectories(), resolver.RemoveSearchDirectory);
        resolver.AddSearchDirectory(Path.GetDirectoryName(assemblyPath));
        using var module =
            ModuleDefinition.ReadModule(assemblyPath, new ReaderParameters { AssemblyResolver = resolver });
        IEnumerable<TypeDefinition> types =
            module.GetTypes().Concat(module.ExportedTypes.Select(type => type.Resolve()));
        return
        [
            .. types.Where(IsVisible).OrderBy(type => type.FullName, StringComparer.Ordinal).SelectMany(type =>
                FactsOf(type).Distinct().Order(StringComparer.Ordinal).Select(fact => Indent + fact)
                    .Prepend(type.FullName)),
        ];
    }

    private static bool IsVisible(TypeDefinition type) =>
        type.IsPublic || (type.IsNestedPublic || type.IsNestedFamily || type.IsNestedFamilyOrAssembly)
            && IsVisible(type.DeclaringType);

    private static IEnumerable<string> FactsOf(TypeDefinition type)
    {
        yield return type.IsInterface ? "interface" : type.IsEnum ? "enum" : type.IsValueType ? "struct" : "class";
        if (type.BaseType is { FullName: not ("System.Object" or "System.ValueType" or "System.Enum") } parent)
        {
            yield return $"extends {Name(parent)}";
        }

        if (!type.IsAbstract && !type.IsValueType
            && type.Methods.Any(method => method.IsConstructor && method.IsPublic))
        {
            yield return "can be made";
        }

        // One more abstract member breaks whoever has implemented the type.
        if (type.IsInterface || !type.IsSealed && type.Methods.Any(method => method.IsConstructor && IsVisible(method)))
        {
            IEnumerable<string> owed = type.Methods.Where(method => method.IsAbstract).Select(method => method.Name);
            yield return $"can be derived from, with [{string.Join(", ", owed.Order(StringComparer.Ordinal))}]";
        }

        IEnumerable<string> members =
        [
            .. type.Interfaces.Select(one => $"implements {Name(one.InterfaceType)}"),
            .. type.Fields.Where(field => field.IsPublic || field.IsFamily || field.IsFamilyOrAssembly)
                .SelectMany(FactsOf),
            .. type.Methods.Where(IsVisible).SelectMany(FactsOf),
        ];
        foreach (string member in members)
        {
            yield return member;
        }
    }

    private static bool IsVisible(MethodDefinition method) =>
        method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly;

    private static IEnumerable<string> FactsOf(FieldDefinition field)
    {
        string declared = $"{(field.IsPublic ? "" : "protected ")}{Name(field.FieldType)} {field.Name}";
        if (field.HasConstant)
        {
            string? value = Convert.ToString(field.Constant, CultureInfo.InvariantCulture);
            yield return $"const {declared} = {value?.ReplaceLineEndings(" ")}";
            yield break;
        }

        yield return $"{(field.IsStatic ? "static " : "")}{declared}";
        if (!field.IsInitOnly)
        {
            yield return $"writable {field.Name}";
        }
    }

    private static IEnumerable<string> FactsOf(MethodDefinition method)
    {
        // The names of parameters count, since a caller may give them. The value of a setter has none to give.
        string parameters = string.Join(", ", method.Parameters.Select(one =>
            method.IsSetter
                ? Name(one.ParameterType)
                : $"{(one.IsOut ? "out " : "")}{Name(one.ParameterType)} {one.Name}"));
        string call =
            $"{method.Name}{(method.HasGenericParameters ? $"`{method.GenericParameters.Count}" : "")}({parameters})";
        string modifiers = (method.IsPublic ? "" : "protected ") + (method.IsStatic ? "static " : "");
        yield return $"{modifiers}{Name(method.ReturnType)} {call}";
        if (method is { IsVirtual: true, IsFinal: false, DeclaringType: { IsSealed: false, IsInterface: false } })
        {
            yield return $"overridable {call}";
        }

        foreach (ParameterDefinition optional in method.Parameters.Where(one => one.IsOptional))
        {
            yield return $"optional {optional.Name} of {method.Name}/{method.Parameters.Count}";
        }
    }

    private static string Name(TypeReference type) => type.FullName
        .Replace(" modreq(System.Runtime.CompilerServices.IsExternalInit)", " init")
        .Replace("System.Collections.Generic.", "").Replace("System.", "").Replace("PumpController.", "");
}
