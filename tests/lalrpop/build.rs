//! Gives each grammar to lalrpop and to the importer: those of `../imported`, those of `src`, and
//! random ones. `HOP_SEED` and `HOP_CASES` choose others of the last.

#[path = "../imported/import.rs"]
mod import;
mod random;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

const SENTENCES: usize = 200;

fn main() {
    println!("cargo::rerun-if-changed=src\ncargo::rerun-if-changed=../imported/src");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    for folder in ["src", "../imported/src"] {
        lalrpop(&out).set_in_dir(folder).process().unwrap();
    }
    let random = out.join("random");
    _ = fs::remove_dir_all(&random);
    fs::create_dir(&random).unwrap();
    fs::write(out.join("cases.rs"), random_cases(&random, &out)).unwrap();
    import::import_all(&["src".as_ref(), &random]);
}

fn lalrpop(out: &Path) -> lalrpop::Configuration {
    let mut configuration = lalrpop::Configuration::new();
    configuration.set_out_dir(out).force_build(true).log_quiet();
    configuration
}

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |it| it.parse().unwrap())
}

/// Writes grammars that lalrpop takes into `folder`, and gives the Rust that lists them.
fn random_cases(folder: &Path, out: &Path) -> String {
    let (mut modules, mut list, mut left) =
        (String::new(), String::new(), setting("HOP_CASES", 24));
    for seed in setting("HOP_SEED", 0).. {
        if left == 0 {
            break;
        }
        let (mut grammar, has_own_tokens) = (random::Grammar::new(seed), seed % 2 == 1);
        let (name, text) = (format!("g{seed}"), grammar.text(has_own_tokens));
        let path = folder.join(format!("{name}.lalrpop"));
        fs::write(&path, &text).unwrap();
        if lalrpop(out).process_file(&path).is_err() {
            fs::remove_file(&path).unwrap();
            continue;
        }
        left -= 1;

        let notes = hop_import::import(&text, &[]).unwrap().notes;
        let is_exact = !notes.iter().any(|it| it.message.starts_with("this `@"));
        let mut rng = fastrand::Rng::with_seed(seed);
        let sentences = Vec::from_iter((0..SENTENCES).map(|_| grammar.sentence(&mut rng)));
        let input = if has_own_tokens {
            "letters"
        } else {
            "identity"
        };
        _ = writeln!(modules, "both!({name});");
        _ = writeln!(
            list,
            "case!({name}, {input}, {is_exact}, {text:?}, &{sentences:?}),"
        );
    }
    format!("{modules}pub static CASES: &[Case] = &[\n{list}];\n")
}
