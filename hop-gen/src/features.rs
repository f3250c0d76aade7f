//! Warns of a feature's name that seems misspelt, since a wrong name is simply off.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::check::closest;
use crate::diagnostic::Diagnostic;
use crate::includes::{Sources, identity};

/// A warning for each test of a feature that is neither `given` nor one of the package around
/// `path`. Outside a package, any name may be right.
pub fn undeclared(sources: &Sources, path: &Path, given: &[String]) -> Vec<Diagnostic> {
    let mut doubtful = Vec::from_iter(&sources.tested_features);
    doubtful.retain(|name| !given.contains(&name.text));
    let Some(declared) = doubtful.first().and_then(|_| of_package(path)) else {
        return Vec::new();
    };
    doubtful.retain(|name| !declared.contains(&name.text));

    let mut warnings = Vec::new();
    for name in doubtful {
        let message = format!("the package has no feature named `{}`", name.text);
        let warning = Diagnostic::warning("undefined", message).at(name.span, "");
        let known = declared.iter().map(String::as_str);
        warnings.push(match closest(&name.text, known) {
            Some(new) => {
                let warning = warning.help(format!("did you mean `{new}`?"));
                warning.fix(format!("write `{new}`"), name.span, format!("\"{new}\""))
            }
            None => warning.help("declare it under `[features]` in Cargo.toml"),
        });
    }
    warnings
}

/// A warning for each of the `given` features that neither the grammar nor the package around
/// `path` knows.
pub fn untested(sources: &Sources, path: &Path, given: &[String]) -> Vec<Diagnostic> {
    let tested = || sources.tested_features.iter().map(|it| it.text.as_str());
    let mut doubtful = BTreeSet::from_iter(given);
    doubtful.retain(|name| tested().all(|it| it != *name));
    if let Some(declared) = doubtful.first().and_then(|_| of_package(path)) {
        doubtful.retain(|name| !declared.contains(*name));
    }
    let warning = |name: &String| {
        let help = match closest(name, tested()) {
            Some(closest) => format!("did you mean `{closest}`?"),
            None => "remove it from `--features`".to_owned(),
        };
        let message = format!("no `#[cfg]` tests the feature `{name}`");
        Diagnostic::warning("unused", message).help(help)
    };
    doubtful.into_iter().map(warning).collect()
}

/// The features in the nearest Cargo.toml at or above `path`, if that is a package's.
fn of_package(path: &Path) -> Option<BTreeSet<String>> {
    let read = |folder: &Path| fs::read_to_string(folder.join("Cargo.toml")).ok();
    of_manifest(&identity(path).ancestors().find_map(read)?)
}

fn of_manifest(text: &str) -> Option<BTreeSet<String>> {
    let manifest = DeValue::Table(DeTable::parse(text).ok()?.into_inner());
    manifest.get("package")?;

    let mut features = BTreeSet::new();
    let targets = entries(&manifest, "target").map(|(_, target)| target);
    for table in targets.chain([&manifest]) {
        for kind in ["dependencies", "build-dependencies", "build_dependencies"] {
            let optional = entries(table, kind).filter(|(_, it)| is_optional(it));
            features.extend(optional.map(|(name, _)| name));
        }
    }
    // An optional dependency is a feature too, unless one names it with `dep:`.
    let lists = entries(&manifest, "features").filter_map(|(_, it)| it.as_array());
    for enabled in lists.flatten().filter_map(|it| it.get_ref().as_str()) {
        if let Some(dependency) = enabled.strip_prefix("dep:") {
            features.remove(dependency);
        }
    }
    features.extend(entries(&manifest, "features").map(|(name, _)| name));
    Some(features.into_iter().map(String::from).collect())
}

fn is_optional(dependency: &DeValue) -> bool {
    let optional = dependency.get("optional").map(Spanned::get_ref);
    optional.and_then(DeValue::as_bool) == Some(true)
}

/// The entries of the table at `key` in `parent`, if there is one.
fn entries<'a>(
    parent: &'a DeValue<'a>,
    key: &str,
) -> impl Iterator<Item = (&'a str, &'a DeValue<'a>)> {
    let table = parent.get(key).and_then(|it| it.get_ref().as_table());
    let entries = table.into_iter().flatten();
    entries.map(|(name, value)| (name.get_ref().as_ref(), value.get_ref()))
}

#[cfg(test)]
mod tests {
    use super::of_manifest;

    #[test]
    fn optional_dependencies_are_features_unless_hidden() {
        let manifest = r#"
            package.name = "p"
            [features]
            "a-b" = ["dep:hidden", "plain/std"]
            same = ["dep:same"]
            [dependencies]
            plain = "1"
            needed = { version = "1", optional = false }
            hidden = { version = "1", optional = true }
            same.optional = true
            renamed = { package = "other", optional = true }
            [target.'cfg(unix)'.build-dependencies.libc]
            optional = true"#;
        let features = Vec::from_iter(of_manifest(manifest).unwrap());
        assert_eq!(features, ["a-b", "libc", "renamed", "same"]);
        assert_eq!(of_manifest("[workspace]"), None);
        assert_eq!(of_manifest("[package"), None);
    }
}
