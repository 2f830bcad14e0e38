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

// A result that cannot be written to a file or a pipe is an error, so only a terminal's faults are passed over there.
var output = Console.IsOutputRedirected ? Console.Out : new ScreenWriter(Console.Out);
return App.Run(args, new Terminal(output, new ScreenWriter(Console.Error), isConsole: true, interrupt.Token));
