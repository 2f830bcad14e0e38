using System.Runtime.InteropServices;
using PrpUmp.Cli;
using PrpUmp.Cli.Screen;

using var interrupt = new CancellationTokenSource();

// The first signal asks the work to wrap up and write what it has. One that follows a second later ends the process;
// a quicker one is an echo, as `dotnet run` and `timeout` pass on what the terminal has already sent.
long? firstSignal = null;
void Interrupt(PosixSignalContext signal)
{
    firstSignal ??= Environment.TickCount64;
    signal.Cancel = Environment.TickCount64 - firstSignal < 1000;
    interrupt.Cancel();
}

using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);
Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

using var sign = Console.IsErrorRedirected ? null : new BusySign(Console.Error);
var output = new ScreenWriter(Console.Out, Console.IsOutputRedirected ? null : sign);
var terminal = new Terminal(output, new ScreenWriter(Console.Error, sign), isConsole: true, interrupt.Token);
var code = App.Run(args, terminal);
if (output.Fault is null || code == ExitCode.Interrupted)
    return code;

terminal.Fail($"standard output cannot be written: {output.Fault}");
return ExitCode.BadInput;
