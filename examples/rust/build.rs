//! `./build.sh source` writes this file. A real crate keeps a copy of that folder.

fn main() {
    let source = "../../build/source/crc32c_ffi.c";
    println!("cargo:rerun-if-changed={source}");
    cc::Build::new().file(source).compile("crc32c_ffi");
}
