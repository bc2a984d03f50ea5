//! Compiles `lib/` to bytecode that the binary embeds, so that no program waits for the library.
//!
//! A module that does not compile is embedded as its faults, and reported to the program that needs
//! it.

#[path = "src/library/folder.rs"]
mod folder;

use std::path::{Path, PathBuf};
use std::{env, fs, io, thread};

/// What the front end needs. The main thread has less on Windows.
const STACK_BYTES: usize = 8 << 20;

fn main() -> io::Result<()> {
    link_at_fixed_address();
    let thread = thread::Builder::new().stack_size(STACK_BYTES);
    let outcome = thread.spawn(compile_library)?.join();
    outcome.expect("the front end does not panic")
}

/// A binary that may be loaded anywhere has some 20,000 addresses to correct at each start, mostly
/// in tables that the run never reads. So every feature would slow every program. The heap, the
/// stacks and compiled code still lie at random addresses.
fn link_at_fixed_address() {
    let setting = |name| env::var(format!("CARGO_CFG_TARGET_{name}")).unwrap_or_default();
    let is_static = setting("FEATURE").contains("crt-static");
    if setting("OS") == "linux" && setting("ENV") == "gnu" && !is_static {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}

fn compile_library() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lib");
    let output = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let mut library = folder::Folder::new("lib".into());
    let mut names = module_names(Path::new("lib"), "")?;
    names.sort();

    let mut table = String::from("&[\n");
    let mut sources = String::from("&[\n");
    for (index, name) in names.iter().enumerate() {
        let outcome = library.module(name).expect("its file was just listed");
        if let Err(rejection) = &outcome {
            let (_, fault) = &rejection.0[0];
            println!("cargo::warning=library module {name}: {}", fault.message);
        }
        let file = output.join(format!("module{index}.bin"));
        fs::write(
            &file,
            postcard::to_stdvec(&outcome).map_err(io::Error::other)?,
        )?;
        table += &format!("    ({name:?}, include_bytes!({file:?})),\n");
        let file = output.join(format!("source{index}.bin"));
        fs::write(
            &file,
            postcard::to_stdvec(&library.source(name)).map_err(io::Error::other)?,
        )?;
        sources += &format!("    include_bytes!({file:?}),\n");
    }
    fs::write(output.join("sources.rs"), sources + "]\n")?;
    fs::write(output.join("library.rs"), table + "]\n")
}

fn module_names(directory: &Path, prefix: &str) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(directory)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if name == folder::CORE {
            names.push(name);
        } else if entry.path().is_dir() {
            names.extend(module_names(&entry.path(), &format!("{name}/"))?);
        } else if let Some(name) = name.strip_suffix(".grace") {
            names.push(name.into());
        }
    }
    Ok(names)
}
