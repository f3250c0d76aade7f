//! `hop lsp`: two language servers on one session.
//!
//! | module | does |
//! | --- | --- |
//! | `transport` | Reads messages, on a thread of its own. |
//! | `session` | The protocol's life cycle, and cancellation. |
//! | `sync` | Keeps the open documents. |
//! | `service` | What a server gets from the session, and what it must do. |
//! | `grammar` | The server for `.hop` files. |
//! | `language` | The server for the language of one grammar. |
//! | `workers` | Runs slow work on other threads. |
//! | `protocol`, `text`, `uri`, `colours` | Parameters, positions, paths and semantic tokens. |

mod colours;
mod grammar;
mod language;
mod protocol;
mod service;
mod session;
mod sync;
mod text;
mod transport;
mod uri;
mod workers;

use std::io::{self, BufRead, Write};
use std::path::PathBuf;

use service::Service;
pub use session::Ending;

/// What to serve.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The grammar of the documents. Without one, they are `.hop` files.
    pub grammar: Option<PathBuf>,
    /// Its start rule. The default is the first.
    pub rule: Option<String>,
    /// The features that `#[cfg]` finds turned on.
    pub features: Vec<String>,
}

/// Serves one client until it leaves. It fails if the messages can no longer be told apart, or
/// cannot be written.
pub fn serve(
    input: impl BufRead + Send + 'static,
    output: impl Write,
    options: Options,
) -> io::Result<Ending> {
    let service: Box<dyn Service> = match options.grammar {
        Some(path) => Box::new(language::Server::new(path, options.rule, options.features)),
        None => Box::new(grammar::Server::new(options.features)),
    };
    session::run(input, output, service)
}
