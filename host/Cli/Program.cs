using System.Text;
using PumpController.Cli;

Console.OutputEncoding = new UTF8Encoding(false);
return await Pumpctl.RunAsync(args, Console.Out, Console.Error);
