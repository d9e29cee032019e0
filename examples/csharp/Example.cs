// Checksums two arrays apart and joins their CRCs.

using System;
using System.Runtime.InteropServices;
using System.Text;

static class Example {
    [DllImport("crc32c_ffi")]
    static extern uint crc32c(uint crc, UIntPtr size, byte[] data);

    [DllImport("crc32c_ffi")]
    static extern uint crc32c_append(uint crcA, UIntPtr sizeB, uint crcB);

    static uint Checksum(byte[] data) => crc32c(0, (UIntPtr)data.LongLength, data);

    static void Main() {
        byte[] a = Encoding.ASCII.GetBytes("1234"), b = Encoding.ASCII.GetBytes("56789");
        Console.WriteLine(crc32c_append(Checksum(a), (UIntPtr)b.LongLength, Checksum(b)).ToString("x8"));
    }
}
