//! The grammars, shell sessions and links of the README and the manual.
//!
//! A fence marked `hop` must be accepted with no warning, or give the `error:` or `warning:` code
//! that it names. One marked `file:NAME` is saved for the page's `console` sessions.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Folder;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths = docs
        .chain([root().join("README.md")])
        .filter(|path| path.extension().is_some_and(|it| it == "md"));
    paths
        .map(|path| {
            (
                path.clone(),
                fs::read_to_string(path).unwrap().replace("\r\n", "\n"),
            )
        })
        .collect()
}

/// Each fence as its marks and its text.
fn fences(page: &str) -> impl Iterator<Item = (Vec<&str>, String)> {
    page.split("\n```").skip(1).step_by(2).map(|fence| {
        let (marks, text) = fence.split_once('\n').unwrap_or((fence, ""));
        (marks.split(',').collect(), format!("{text}\n"))
    })
}

#[test]
fn grammars_get_the_verdict_shown() {
    for (path, page) in pages() {
        for (marks, text) in fences(&page).filter(|(marks, _)| marks[0] == "hop") {
            let run = Folder::new(&text).hop("check g.hop --format json", "");
            let report: serde_json::Value = serde_json::from_str(&run.out).unwrap();
            let first = &report["diagnostics"][0];
            let got = first["code"]
                .as_str()
                .map(|code| format!("{}:{code}", first["severity"].as_str().unwrap()));
            let wanted = marks
                .iter()
                .find(|mark| mark.starts_with("error:") || mark.starts_with("warning:"));
            assert_eq!(
                got.as_deref(),
                wanted.copied(),
                "{}:\n{text}",
                path.display()
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn sessions_print_what_is_shown() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_hop"))
        .parent()
        .unwrap()
        .display();
    for (path, page) in pages() {
        let folder = Folder::new("");
        for shared in ["docs", "examples", "tests"] {
            std::os::unix::fs::symlink(root().join(shared), folder.0.path().join(shared)).unwrap();
        }
        for (marks, text) in fences(&page) {
            let file = marks.iter().find_map(|mark| mark.strip_prefix("file:"));
            file.iter()
                .for_each(|name| folder.write(name.trim_start_matches("src/"), &text));
            for call in format!("\n{text}")
                .split("\n$ ")
                .skip(1)
                .filter(|_| marks[0] == "console")
            {
                let (line, wanted) = call.split_once('\n').unwrap_or((call, ""));
                let mut shell = std::process::Command::new("sh");
                shell
                    .arg("-c")
                    .arg(format!("exec 2>&1; {line}"))
                    .current_dir(&folder.0)
                    .env("NO_COLOR", "1");
                let output = shell
                    .env(
                        "PATH",
                        format!("{binaries}:{}", std::env::var("PATH").unwrap()),
                    )
                    .output()
                    .unwrap();
                let got = String::from_utf8(output.stdout).unwrap();
                assert_eq!(
                    got.trim_end(),
                    wanted.trim_end(),
                    "{}: {line}",
                    path.display()
                );
            }
        }
    }
}

#[test]
fn links_lead_somewhere() {
    let anchor = |heading: &str| {
        let words = heading
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
    };
    for (path, page) in pages() {
        let prose: String = page.split("\n```").step_by(2).collect();
        for link in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|it| !it.contains(':'))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            };
            assert!(target.exists(), "{}: {link}", path.display());
            let has_heading = |text: String| {
                text.lines()
                    .any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            assert!(
                heading.is_empty() || has_heading(fs::read_to_string(target).unwrap()),
                "{}: {link}",
                path.display()
            );
        }
    }
}
