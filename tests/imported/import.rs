//! For build scripts: imports lalrpop grammars and compiles the results.

use std::fs;
use std::path::Path;

/// Makes a module for `hop_mod!` of each `.lalrpop` file in `folders`.
pub fn import_all(folders: &[&Path]) {
    let imported = Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("imported");
    _ = fs::remove_dir_all(&imported);
    fs::create_dir(&imported).unwrap();
    for entry in folders.iter().flat_map(|it| fs::read_dir(it).unwrap()) {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|it| it == "lalrpop") {
            let result = hop_import::import(&fs::read_to_string(&path).unwrap(), &[]).unwrap();
            let name = path.with_extension("hop");
            fs::write(imported.join(name.file_name().unwrap()), result.grammar).unwrap();
        }
    }
    let builder = hop_gen::Builder::new().source(imported).deny_warnings(true);
    builder.run().unwrap_or_else(|error| panic!("{error}"));
}
