//! Lists the manual's files, which the window embeds. On Windows, embeds the manifest that asks for a
//! shell's console but never for a new one.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn list_manual() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=docs");
    let root = env::current_dir()?;
    let mut files = vec![root.join("README.md")];
    for folder in ["docs", "docs/images"] {
        for file in root.join(folder).read_dir()? {
            files.push(file?.path());
        }
    }
    files.retain(|file| file.extension().is_some_and(|it| it == "md" || it == "png"));
    files.sort();
    let entries = files.iter().filter_map(|file| {
        Some(format!("({:?}, include_bytes!({:?})),", file.file_name()?.to_str()?, file.to_str()?))
    });
    let list = format!("&[{}]", String::from_iter(entries));
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("manual.rs"), list)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=assets/refinet.manifest");
    if env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|linker| linker == "msvc") {
        let manifest = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/refinet.manifest");
        println!("cargo::rustc-link-arg-bins=/MANIFEST:EMBED");
        println!("cargo::rustc-link-arg-bins=/MANIFESTINPUT:{}", manifest.display());
    }
    list_manual()
}
