//! Reading files, printing, and how a command ends.

use std::fs;
use std::io::{self, BufWriter, Read, StdoutLock, Write};
use std::path::Path;

use crate::save::save;

/// A command's answer.
pub enum Verdict {
    /// Exit status 0.
    Yes,
    /// Exit status 1.
    No,
}

/// Why a command stopped early.
pub enum Failure {
    /// A file was rejected, and the reason has been shown. Exit status 1.
    Rejected,
    /// A wrong call, or a file that cannot be read or written. Exit status 2.
    Call(String),
}

/// The result of a command or of one of its steps.
pub type Outcome<T = Verdict> = Result<T, Failure>;

/// Buffered standard output.
pub type Out = BufWriter<StdoutLock<'static>>;

/// Whether `path` stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Refuses to read standard input twice.
pub fn check_distinct(first: &Path, second: &Path) -> Outcome<()> {
    let both = is_standard(first) && is_standard(second);
    if both {
        Err(Failure::Call(
            "the two files cannot both be standard input".into(),
        ))
    } else {
        Ok(())
    }
}

/// Writes a result that is ready.
pub fn print_text(text: impl std::fmt::Display) -> Outcome {
    print(|out| write!(out, "{text}")).map(|()| Verdict::Yes)
}

/// What messages call the file at `path`.
pub fn name(path: &Path) -> String {
    if is_standard(path) {
        "<stdin>".into()
    } else {
        path.display().to_string()
    }
}

/// The bytes of the file at `path`.
pub fn read(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = if is_standard(path) {
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        fs::read(path)
    };
    read.map_err(|error| Failure::Call(format!("cannot read `{}`: {error}", name(path))))
}

/// Makes the file at `path` hold `bytes`.
pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Outcome<()> {
    if is_standard(path) {
        return print(|out| out.write_all(bytes.as_ref()));
    }
    save(path, bytes.as_ref())
        .map_err(|error| Failure::Call(format!("cannot write `{}`: {error}", path.display())))
}

/// Writes a result. A reader that has seen enough, such as `head`, is no error.
pub fn print(write: impl FnOnce(&mut Out) -> io::Result<()>) -> Outcome<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Call(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a result as one line of JSON.
pub fn print_json(value: &serde_json::Value) -> Outcome<()> {
    print(|out| writeln!(out, "{value}"))
}

/// Writes a diagnostic to standard error, with its colours only on a terminal.
pub fn report(text: &str) {
    // There is nowhere left to report a failure of standard error.
    _ = writeln!(anstream::stderr(), "{text}");
}
