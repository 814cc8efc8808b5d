//! On Windows, embeds the manifest that asks for a shell's console but never for a new one.

use std::env;
use std::path::Path;

fn main() {
    println!("cargo::rerun-if-changed=assets/refinet.manifest");
    if env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|linker| linker == "msvc") {
        let manifest = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/refinet.manifest");
        println!("cargo::rustc-link-arg-bins=/MANIFEST:EMBED");
        println!("cargo::rustc-link-arg-bins=/MANIFESTINPUT:{}", manifest.display());
    }
}
