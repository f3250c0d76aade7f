//! Lists the pages, and compiles each grammar that one presents as a file under `src`.
//! `docs` and `README.md` here are links, so that the crate can be packaged with the rest.

use std::path::Path;
use std::{env, fs};

fn main() {
    let (root, out) = (
        Path::new(env!("CARGO_MANIFEST_DIR")),
        env::var("OUT_DIR").unwrap(),
    );
    let grammars = Path::new(&out).join("src");
    fs::create_dir_all(&grammars).unwrap();
    println!("cargo::rerun-if-changed=docs\ncargo::rerun-if-changed=README.md");

    let mut modules = String::new();
    let pages = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for page in pages
        .chain([root.join("README.md")])
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
    {
        let name = page
            .file_stem()
            .unwrap()
            .to_string_lossy()
            .replace('-', "_")
            .to_lowercase();
        modules += &format!("#[doc = include_str!({page:?})] mod {name} {{}}\n");
        for fence in fs::read_to_string(&page)
            .unwrap()
            .split("```hop,file:src/")
            .skip(1)
        {
            let (file, rest) = fence.split_once('\n').unwrap();
            let (path, text) = (
                grammars.join(file.trim()),
                rest.split("```").next().unwrap(),
            );
            // Writing it again would make Cargo run this script again.
            if !fs::read_to_string(&path).is_ok_and(|old| old == text) {
                fs::write(path, text).unwrap();
            }
        }
    }
    fs::write(Path::new(&out).join("pages.rs"), modules).unwrap();
    hop_gen::Builder::new()
        .source(grammars)
        .deny_warnings(true)
        .run()
        .unwrap();
}
