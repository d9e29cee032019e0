import com.sun.jna.Native;
import java.util.Random;
import java.util.zip.CRC32C;

/** Checksums two arrays apart and joins their CRCs, then compares with the JDK. */
public class Example {
    // size_t is long on 64-bit systems. A CRC is an int whose sign means nothing.
    static native int crc32c(int crc, long size, byte[] data);

    static native int crc32c_append(int crcA, long sizeB, int crcB);

    static {
        Native.register(Example.class, "crc32c_ffi");
    }

    static int joined(byte[] a, byte[] b) {
        return crc32c_append(crc32c(0, a.length, a), b.length, crc32c(0, b.length, b));
    }

    public static void main(String[] arguments) {
        Random random = new Random(1);
        for (int i = 0; i < 100; i++) {
            byte[] a = new byte[random.nextInt(100_000)], b = new byte[random.nextInt(100_000)];
            random.nextBytes(a);
            random.nextBytes(b);
            CRC32C expected = new CRC32C();
            expected.update(a);
            expected.update(b);
            if (joined(a, b) != (int) expected.getValue()) {
                throw new AssertionError("the JDK disagrees");
            }
        }
        System.out.printf("%08x%n", joined("1234".getBytes(), "56789".getBytes()));
    }
}
