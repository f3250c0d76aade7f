//! The files that the server knows, and which of them make one grammar.
//!
//! An included file is no grammar by itself. So when a file is opened, its project is searched for
//! others that may include it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hop_gen::internal::source;

use super::file::{File, Key};
use crate::folders;
use crate::lsp::protocol::Client;
use crate::lsp::service::Document;
use crate::lsp::uri;
use crate::lsp::workers::Stamp;

/// How many entries of a project's folders are looked at.
const MOST_ENTRIES: usize = 20_000;

/// Some files, each once.
pub type Files = BTreeMap<Key, Arc<File>>;

/// Every file that an open or saved file includes is among the saved ones too.
#[derive(Default)]
pub struct Workspace {
    /// By their URIs.
    open: BTreeMap<String, Arc<File>>,
    saved: BTreeMap<Key, Saved>,
}

/// A file as it is on disk.
struct Saved {
    path: PathBuf,
    stamp: Stamp,
    /// `None` if it cannot be read.
    file: Option<Arc<File>>,
}

impl Saved {
    fn read(path: PathBuf, client: &Client) -> Self {
        let stamp = Stamp::of(&path);
        let file = source_of(&path)
            .ok()
            .and_then(|it| source::decode_grammar(it).ok());
        let file = file.map(|it| {
            File::new(
                path.clone(),
                uri::from_path(&path),
                None,
                &it,
                client.encoding,
            )
        });
        let file = file.map(Arc::new);
        Self { path, stamp, file }
    }
}

/// The bytes of a plain file. A half-typed path may name a pipe or a device, which has no end.
pub fn source_of(path: &Path) -> std::io::Result<Vec<u8>> {
    match fs::metadata(path)?.is_file() {
        true => fs::read(path),
        false => Err(std::io::Error::other("it is not a plain file")),
    }
}

impl Workspace {
    /// Takes the new state of a document, which is `None` once it is closed.
    pub fn update(&mut self, client: &Client, uri: &str, document: Option<&Document>) {
        let Some(Document { text, version }) = document else {
            self.open.remove(uri);
            self.poll(client);
            return;
        };
        let path = uri::to_path(uri);
        let mut wanted = Vec::new();
        if let Some(path) = path.as_ref().filter(|_| !self.open.contains_key(uri)) {
            wanted = grammars_near(path, client);
            wanted.push(path.clone());
        }
        let path = path.unwrap_or_else(|| uri.into());
        let file = File::new(
            path,
            uri.to_owned(),
            *version,
            text.as_str(),
            client.encoding,
        );
        wanted.extend(file.includes.iter().map(|it| it.path.clone()));
        self.open.insert(uri.to_owned(), Arc::new(file));
        self.load(wanted, client);
    }

    /// Reads the files again that have changed on disk, and tells whether there were any.
    pub fn poll(&mut self, client: &Client) -> bool {
        let mut changed = Vec::new();
        self.saved.retain(|_, saved| {
            let is_same = saved.stamp == Stamp::of(&saved.path);
            changed.extend((!is_same).then(|| saved.path.clone()));
            is_same
        });
        let has_changed = !changed.is_empty();
        self.load(changed, client);
        has_changed
    }

    /// Catches up with the disk, also with the files that are new in the project of `uri`.
    pub fn look_again(&mut self, client: &Client, uri: &str) {
        self.poll(client);
        if let Some(path) = uri::to_path(uri) {
            self.load(grammars_near(&path, client), client);
        }
    }

    /// Reads those of the `wanted` files that are new, and all that they include.
    fn load(&mut self, mut wanted: Vec<PathBuf>, client: &Client) {
        while let Some(path) = wanted.pop() {
            self.saved.entry(Key::of(&path)).or_insert_with_key(|key| {
                let saved = Saved::read(key.shown(&path), client);
                let includes = saved.file.iter().flat_map(|it| &it.includes);
                wanted.extend(includes.map(|it| it.path.clone()));
                saved
            });
        }
    }

    pub fn opened(&self, uri: &str) -> Option<&Arc<File>> {
        self.open.get(uri)
    }

    pub fn all_open(&self) -> impl Iterator<Item = &Arc<File>> {
        self.open.values()
    }

    /// The open version of a file, or else the saved one.
    pub fn get(&self, key: &Key) -> Option<&Arc<File>> {
        let open = self.all_open().find(|file| file.key == *key);
        open.or_else(|| self.saved.get(key)?.file.as_ref())
    }

    /// `root` and all that it includes.
    pub fn reach(&self, root: &Arc<File>) -> Files {
        let (mut files, mut pending) = (Files::new(), vec![root]);
        while let Some(file) = pending.pop() {
            if !files.contains_key(&file.key) {
                files.insert(file.key.clone(), file.clone());
                pending.extend(file.includes.iter().filter_map(|it| self.get(&it.key)));
            }
        }
        files
    }

    /// The outermost files that include `file`. If there are none, it is its own root.
    pub fn roots<'a>(&'a self, file: &'a Arc<File>) -> Vec<&'a Arc<File>> {
        let known = self.saved.keys().filter_map(|key| self.get(key));
        let mut includers = Vec::from_iter(known.chain(self.all_open()));
        includers.retain(|it| !it.includes.is_empty());
        let (mut roots, mut seen, mut pending) = (Vec::new(), BTreeSet::new(), vec![file]);
        while let Some(inner) = pending.pop() {
            if seen.insert(&inner.key) {
                let includes =
                    |outer: &&Arc<File>| outer.includes.iter().any(|it| it.key == inner.key);
                let count = pending.len();
                pending.extend(includers.iter().copied().filter(includes));
                roots.extend((pending.len() == count).then_some(inner));
            }
        }
        // Includes that go round in a circle have no outermost file.
        if roots.is_empty() { vec![file] } else { roots }
    }

    /// The files of every grammar that `file` is part of.
    pub fn relatives(&self, file: &Arc<File>) -> Files {
        let roots = self.roots(file).into_iter();
        let mut files = Files::from_iter(roots.flat_map(|root| self.reach(root)));
        files.insert(file.key.clone(), file.clone());
        files
    }
}

/// The files that may include the one at `path`.
fn grammars_near(path: &Path, client: &Client) -> Vec<PathBuf> {
    let projects = projects_of(path, client).into_iter();
    let found = projects.flat_map(|folder| folders::grammars(folder, MOST_ENTRIES));
    found.flatten().collect()
}

/// The crate of `path` or else its folder, and the client's folders that hold it. The search in a
/// large one of those may not get as far as the crate.
fn projects_of<'a>(path: &'a Path, client: &'a Client) -> BTreeSet<&'a Path> {
    let of_crate = path
        .ancestors()
        .skip(1)
        .find(|it| it.join("Cargo.toml").exists());
    let folders = client.folders.iter().map(PathBuf::as_path);
    let folders = folders.filter(|folder| path.starts_with(folder));
    folders.chain(of_crate.or(path.parent())).collect()
}
