using System.Diagnostics;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using PumpController.Design.Catalogue;

namespace PumpController.Design.Tests;

/// <summary>Builds the library and the tool as their users get them. That takes minutes, so it runs in CI, or when PUMPCTL_TEST_PACKAGES is set.</summary>
public sealed class PackagingTests
{
    [SkippableFact]
    public async Task The_native_library_works_from_C_and_lets_no_exception_through()
    {
        RequireAsked();
        Skip.IfNot(OperatingSystem.IsLinux(), "The C program is built as on Linux.");
        string gcc = Needs.Program("gcc");
        using var folder = new ScratchFolder();
        string library = folder.PathTo("lib");
        string runtime = $"linux-{RuntimeInformation.OSArchitecture}".ToLowerInvariant();
        await Build(folder, "publish", "shared/Native", "-r", runtime, "-o", library);
        await Run(
            folder, gcc, "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", Repository.PathTo("tests/Design/native/check.c"),
            $"-I{library}", $"-L{library}", $"-Wl,-rpath,{library}", "-lpumpdesign", "-lm", "-pthread", "-o", "check");

        Assert.Equal($"{Methods.All.Count} methods\n", await Run(folder, folder.PathTo("check")));
    }

    [SkippableFact]
    public async Task The_package_runs_its_own_readme_from_a_new_project()
    {
        RequireAsked();
        using var folder = new ScratchFolder();
        await Build(folder, "pack", "shared/Design", "-o", "feed");
        Directory.CreateDirectory(folder.PathTo("app"));
        folder.Write("app/Program.cs", File.ReadAllText(Repository.PathTo("shared/Design/README.md")).Split("```")[1]["csharp".Length..]);
        folder.Write("app/app.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings><UseAppHost>false</UseAppHost>
                <InvariantGlobalization>true</InvariantGlobalization>
                <RestoreSources>../feed</RestoreSources><RestorePackagesPath>../packages</RestorePackagesPath>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="PumpController.Design" Version="*" /></ItemGroup>
            </Project>
            """);

        Assert.Equal("51.6 l/s at 97.9 m\n100.2 m\n",
            (await Run(folder, "dotnet", "run", "--project", "app", "--disable-build-servers")).ReplaceLineEndings("\n"));
        using ZipArchive package = ZipFile.OpenRead(Directory.GetFiles(folder.PathTo("feed"), "*.nupkg").Single());
        Assert.NotNull(package.GetEntry("lib/net10.0/PumpController.Design.xml"));
    }

    [SkippableFact]
    public async Task The_installed_tool_benches_its_starter_file_and_serves_the_demo_with_its_scripts()
    {
        RequireAsked();
        using var folder = new ScratchFolder();
        await Build(folder, "pack", "host/Cli", "-o", "feed");
        await Run(folder, "dotnet", "tool", "install", "--tool-path", "tools", "--source", folder.PathTo("feed"), "PumpController.Cli");
        string pumpctl = folder.PathTo("tools/pumpctl");
        await Run(folder, pumpctl, "init", "mine.yaml");
        await Run(folder, pumpctl, "bench", "mine.yaml");

        using Process demo = Process.Start(new ProcessStartInfo(pumpctl, ["demo", "--port", "0", "--json"])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
        })!;
        try
        {
            using JsonDocument started = JsonDocument.Parse((await demo.StandardOutput.ReadLineAsync())!);
            using var client = new HttpClient { BaseAddress = new(started.RootElement.GetProperty("url").GetString()!) };

            Assert.Contains("pages/app.js", await client.GetStringAsync("/"));
            foreach (string script in Directory.GetFiles(Repository.PathTo("host/Server/Pages"), "*.js"))
            {
                Assert.Equal(await File.ReadAllTextAsync(script), await client.GetStringAsync($"pages/{Path.GetFileName(script)}"));
            }
        }
        finally
        {
            demo.Kill(entireProcessTree: true);
            await demo.WaitForExitAsync();
        }
    }

    private static void RequireAsked() => Needs.That(
        Environment.GetEnvironmentVariable("CI") == "true" || Environment.GetEnvironmentVariable("PUMPCTL_TEST_PACKAGES") is { Length: > 0 },
        "PUMPCTL_TEST_PACKAGES=1, as it is slow");

    // The solution's own build has run the analyzers on the same source.
    private static Task<string> Build(ScratchFolder folder, string verb, string project, params string[] options) =>
        Run(folder, "dotnet", [
            verb, Repository.PathTo(project), .. options, "--artifacts-path", folder.PathTo("build"),
            "-m:1", "-p:RunAnalyzers=false", "-p:UseSharedCompilation=true"]);

    private static async Task<string> Run(ScratchFolder folder, string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        })!;
        string[] output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{program} {arguments.FirstOrDefault()} exited with {process.ExitCode}:\n{string.Concat(output)}");
        return output[0];
    }
}
