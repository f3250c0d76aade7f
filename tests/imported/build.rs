//! Imports the grammars in `src`.

mod import;

fn main() {
    println!("cargo::rerun-if-changed=src");
    import::import_all(&["src".as_ref()]);
}
