using MssPinn.Cli.Devices;
using MssPinn.Cli.Output;
using MssPinn.Cli.Shell;
using MssPinn.Engine.Gpu;
using MssPinn.Engine.Gpu.Devices;

namespace MssPinn.Cli.Commands;

internal sealed class DevicesCommand() : CliCommand(
    "devices", "List the devices that --backend can name.", Shared.Format, Shared.Output)
{
    public override ExitCode Run(Invocation invocation)
    {
        List<DeviceDetails> devices = [DeviceDetails.Processor, .. GpuBackend.ListDevices().Select(DeviceDetails.Of)];
        if (CudaDriver.Fault() is string fault)
            invocation.Warn($"{fault}.");
        invocation.Emit(
            writer => WriteTable(writer, devices),
            csv =>
            {
                csv.Row(DeviceDetails.Keys);
                devices.ForEach(device => csv.Row(device.Cells));
            },
            json => json.Records("devices", DeviceDetails.Keys, devices.Select(device => device.Cells)));
        return ExitCode.Done;
    }

    private static void WriteTable(TextWriter writer, List<DeviceDetails> devices)
    {
        var table = new TextTable("--backend", "Device", "Driver", "GPU", "Units", "GiB") { TextColumns = [0, 1, 2, 3] };
        foreach (DeviceDetails device in devices)
        {
            string memory = Digits.General(device.Memory / (double)(1 << 30), 3);
            string units = Digits.Exact(device.ComputeUnits);
            table.Add(device.Option, device.Name, device.Driver, device.IsGpu ? "yes" : "no", units, memory);
        }
        table.WriteTo(writer);
        writer.WriteLine();
        foreach (DeviceDetails device in devices.Where(device => device.Obstacle is not null))
            writer.WriteParagraph($"{device.Option} cannot be used: {device.Obstacle}.");
        writer.WriteParagraph("auto trains on simd. 'msspinn bench' verifies the others and shows whether one is faster.");
    }
}
