//! Checksums two slices apart and joins their CRCs. build.rs compiles the library.

unsafe extern "C" {
    fn crc32c(crc: u32, size: usize, data: *const u8) -> u32;
    safe fn crc32c_append(crc_a: u32, size_b: usize, crc_b: u32) -> u32;
}

fn checksum(data: &[u8]) -> u32 {
    // SAFETY: the library reads data.len() bytes and keeps no pointer.
    unsafe { crc32c(0, data.len(), data.as_ptr()) }
}

fn main() {
    let (a, b) = (b"1234", b"56789");
    println!("{:08x}", crc32c_append(checksum(a), b.len(), checksum(b)));
}
