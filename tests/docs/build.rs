//! Lists the pages, and compiles each grammar that one presents as a file under `src`.

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), hop_gen::Error> {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let grammars = out.join("src");
    fs::create_dir_all(&grammars).unwrap();

    let mut modules = String::new();
    for page in pages() {
        let name = page.file_stem().unwrap().to_string_lossy();
        let name = name.replace('-', "_").to_lowercase();
        modules += &format!("#[doc = include_str!({page:?})] mod {name} {{}}\n");
        save_grammars(&fs::read_to_string(&page).unwrap(), &grammars);
    }
    fs::write(out.join("pages.rs"), modules).unwrap();

    let builder = hop_gen::Builder::new().source(grammars);
    builder.deny_warnings(true).run()
}

/// The README and the manual.
fn pages() -> Vec<PathBuf> {
    let package = env::current_dir().unwrap();
    // `cargo package --workspace` builds a copy of this crate, away from the pages.
    if package.join("Cargo.toml.orig").exists() {
        return Vec::new();
    }
    println!("cargo::rerun-if-changed=../../docs");
    println!("cargo::rerun-if-changed=../../README.md");
    let root = package.ancestors().nth(2).unwrap();
    let mut pages = vec![root.join("README.md")];
    for entry in fs::read_dir(root.join("docs")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "md") {
            pages.push(path);
        }
    }
    pages
}

fn save_grammars(page: &str, folder: &Path) {
    for fence in page.split("```hop,file:src/").skip(1) {
        let (file, rest) = fence.split_once('\n').unwrap();
        let text = rest.split("```").next().unwrap();
        let path = folder.join(file.trim());
        // Writing it again would make Cargo run this script again.
        if !fs::read_to_string(&path).is_ok_and(|old| old == text) {
            fs::write(path, text).unwrap();
        }
    }
}
