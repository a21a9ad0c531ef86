using System.Reflection;
using PumpController.Design.Catalogue;

namespace PumpController.Design.Tests;

/// <summary>Input outside a method's range gives a message, and never a NaN or another exception.</summary>
public sealed class RangeTests
{
    private static readonly double[] Hostile = [0, -1, 1e-12, 1e-300, 1e12, 1e300, double.NaN, double.PositiveInfinity];

    public static TheoryData<string> Names => [.. Methods.All.Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_method_gives_finite_results_or_a_refusal(string name)
    {
        Method method = Methods.Named(name);
        (string Key, double Value)[] example = [.. method.Example.Inputs.SelectMany(input => input.Values.Select(value => (input.Key, value)))];
        var random = new Random(1);
        IEnumerable<(string, double)[]> oneWrong =
            from index in Enumerable.Range(0, example.Length)
            from value in Hostile
            select example.Select((input, i) => i == index ? (input.Key, value) : input).ToArray();
        IEnumerable<(string, double)[]> allMoved = Enumerable.Range(0, 20)
            .Select(_ => Array.ConvertAll(example, input => (input.Key, input.Value * Math.Exp(2 * random.NextDouble() - 1))));

        Assert.Equal(method.Example.Results.SelectMany(result => result.Values), method.Run(example).Results.SelectMany(result => result.Values));
        foreach ((string, double)[] inputs in oneWrong.Concat(allMoved))
        {
            Exception? refusal =
                Record.Exception(() =>
                    Assert.All(method.Run(inputs).Results.SelectMany(result => result.Values), value => Assert.True(double.IsFinite(value))));
            Assert.True(refusal is null or DesignException, $"{string.Join(" ", inputs)}: {refusal}");
        }
    }

    [Fact]
    public void No_public_formula_lets_a_NaN_through()
    {
        string[] subjects = ["Demand", "Storage", "Pipes", "Pumps", "Economics", "Surge.ByHand", "Works", "Drainage"];
        MethodInfo[] formulas =
        [
            .. from type in typeof(Water).Assembly.GetExportedTypes()
               where subjects.Any(subject => type.Namespace == $"PumpController.Design.{subject}")
               from formula in type.GetMethods(BindingFlags.Public | BindingFlags.Static)
               where formula.ReturnType != typeof(Func<double, double>) && formula.GetParameters().All(parameter => parameter.ParameterType == typeof(double))
               select formula,
        ];

        Assert.True(formulas.Length > 80);
        Assert.Empty(
            from formula in formulas
            from wrong in formula.GetParameters()
            let inputs = formula.GetParameters().Select(parameter => parameter == wrong ? double.NaN : parameter.HasDefaultValue ? parameter.DefaultValue : 0.5)
                .ToArray()
            where Record.Exception(() => formula.Invoke(null, inputs))?.InnerException is not DesignException
            select $"{formula.DeclaringType!.Name}.{formula.Name}({wrong.Name})");
    }

    [Fact]
    public void A_refusal_names_the_quantity_in_words() =>
        Assert.Equal("wave speed must be above zero, but is -3", Assert.Throws<DesignException>(() => Surge.ByHand.Joukowsky.SurgeM(-3, 1)).Message);

    [Theory]
    [InlineData("colebrook", "reynolds", 3000)]
    [InlineData("swamee_jain", "relative_roughness", 0.03)]
    [InlineData("hazen_williams", "flow", 1e-4)]
    [InlineData("rational", "area", 5e6)]
    [InlineData("vessel_nozzle", "nozzle", 0.09)]
    public void Input_at_the_edge_of_a_range_gives_a_warning(string name, string key, double value)
    {
        Method method = Methods.Named(name);

        Assert.Empty(method.Example.Warnings);
        Assert.Single(method.Run(method.Example.Inputs.Select(input => (input.Key, input.Key == key ? value : input.Values[0]))).Warnings);
    }
}
