//! Keeps one check for each grammar that has an open file, and publishes what they find.
//!
//! A check holds the versions of the files that it read. Once any of them is no longer the newest,
//! the check is replaced, and its result is never seen.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use hop_gen::internal::diagnostic::Span;
use serde_json::Value;

use super::file::File;
use super::findings::{self, Finding, Report};
use super::workspace::{Files, Workspace};
use crate::examples::Examples;
use crate::lsp::protocol::{Client, Level};
use crate::lsp::service::Context;
use crate::lsp::workers::Job;

pub struct Checks {
    features: Vec<String>,
    /// By the URIs of their roots. Through a link, one file can be open twice with two texts.
    checks: BTreeMap<String, Check>,
    /// The URIs for which the client has diagnostics.
    shown: BTreeSet<String>,
    /// The URIs whose diagnostics may have changed.
    stale: BTreeSet<String>,
}

struct Check {
    root: Arc<File>,
    files: Files,
    state: State,
    /// Those of the last version that had any, so that they stay while a rule is half written.
    examples: Option<Examples>,
}

enum State {
    Waiting,
    Running(Job<Report>),
    Done(Vec<Finding>),
}

impl Check {
    fn uris(&self) -> impl Iterator<Item = String> {
        self.files.values().map(|file| file.uri.clone())
    }
}

impl Checks {
    pub fn new(features: Vec<String>) -> Self {
        Self {
            features,
            checks: BTreeMap::new(),
            shown: BTreeSet::new(),
            stale: BTreeSet::new(),
        }
    }

    /// Makes the checks those of the `workspace` as it is now.
    pub fn plan(&mut self, workspace: &Workspace) {
        let mut old = std::mem::take(&mut self.checks);
        let roots = workspace.all_open().flat_map(|file| workspace.roots(file));
        for (uri, root) in BTreeMap::from_iter(roots.map(|root| (&root.uri, root))) {
            let files = workspace.reach(root);
            let is_current = |check: &Check| {
                let mut pairs = check.files.values().zip(files.values());
                check.files.len() == files.len() && pairs.all(|(a, b)| Arc::ptr_eq(a, b))
            };
            let check = match old.remove(uri) {
                Some(check) if is_current(&check) => check,
                earlier => {
                    self.stale.extend(earlier.iter().flat_map(Check::uris));
                    Check {
                        root: root.clone(),
                        files,
                        state: State::Waiting,
                        examples: earlier.and_then(|it| it.examples),
                    }
                }
            };
            self.checks.insert(uri.clone(), check);
        }
        self.stale.extend(old.values().flat_map(Check::uris));
    }

    /// Starts the checks that wait, and publishes the results of those that have ended.
    pub fn advance(&mut self, context: &mut Context) {
        for check in self.checks.values_mut() {
            if let State::Waiting = check.state {
                let (root, files) = (check.root.clone(), check.files.clone());
                let (features, client) = (self.features.clone(), context.client.clone());
                let work = move || findings::check(&root, &files, &features, &client);
                check.state = context
                    .workers
                    .start(work)
                    .map_or(State::Waiting, State::Running);
            } else if let State::Running(job) = &check.state
                && let Some(report) = job.finished()
            {
                let report = report.unwrap_or_else(|| {
                    context.show(
                        Level::Error,
                        "the check ended in a fault in Hop; see its log",
                    );
                    Report::default()
                });
                check.examples = report.examples.or(check.examples.take());
                check.state = State::Done(report.findings);
                self.stale.extend(check.uris());
            }
        }

        // A file waits for all its checks, so that its diagnostics do not flicker.
        let unfinished = self
            .checks
            .values()
            .filter(|it| !matches!(it.state, State::Done(_)));
        let waiting = BTreeSet::from_iter(unfinished.flat_map(Check::uris));
        let ready = &self.stale - &waiting;
        self.stale = &self.stale - &ready;
        for uri in ready {
            let own = self.findings().filter(|it| it.places[0].0.uri == uri);
            let diagnostics = distinct(own.map(|it| it.diagnostic.clone()));
            let had_some = self.shown.remove(&uri);
            if !diagnostics.is_empty() {
                self.shown.insert(uri.clone());
            }
            if had_some || !diagnostics.is_empty() || context.documents.contains_key(&uri) {
                context.publish(&uri, diagnostics);
            }
        }
    }

    fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.checks.values().flat_map(|check| match &check.state {
            State::Done(findings) => &findings[..],
            _ => &[],
        })
    }

    /// The fixes of the diagnostics that point at the lines of `wanted`.
    pub fn quick_fixes(&self, client: &Client, file: &File, wanted: Span) -> Vec<Value> {
        let is_near = |(it, span): &(Arc<File>, Span)| {
            it.uri == file.uri && file.text.share_a_line(*span, wanted)
        };
        let mut actions = Vec::new();
        for finding in self.findings().filter(|it| it.places.iter().any(is_near)) {
            let is_only_one = finding.remedies.len() == 1;
            for remedy in finding.remedies.iter().filter(|it| it.suits(file)) {
                let (title, edits) = (&remedy.title, remedy.edits());
                actions.push(client.quick_fix(title, &finding.diagnostic, &edits, is_only_one));
            }
        }
        distinct(actions.into_iter())
    }

    /// A text that `name` matches, in some grammar that `file` is part of.
    pub fn example(&self, file: &File, name: &str) -> Option<String> {
        let mut checks = self
            .checks
            .values()
            .filter(|it| it.files.contains_key(&file.key));
        checks.find_map(|check| check.examples.as_ref()?.shortest(name))
    }
}

/// Two grammars that share a file find many things twice.
fn distinct(values: impl Iterator<Item = Value>) -> Vec<Value> {
    let mut seen = BTreeSet::new();
    values.filter(|it| seen.insert(it.to_string())).collect()
}
