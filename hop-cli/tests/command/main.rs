//! The `hop` command, run as a user runs it.

mod check;
mod contextual;
mod doc;
mod docs;
mod files;
mod fmt;
mod generate;
mod import;
mod lexing;
mod lost_token;
mod lsp;
mod parse;

use std::fs;
use std::process::{Command, Stdio};

const LIST: &str = r#"// Lists.
skip r"\s+";
token NUMBER = r"[0-9]+";

pub list = "[" items:(NUMBER | list) ** "," "]";
"#;

/// A grammar with a contextual lexer, and every kind of pattern.
const TEMPLATE: &str = r#"contextual_lexer;
skip r"\s+" | "(*" .. "*)" nested;
token TEXT = until ("{{" | "{%");
token NAME = r"[a-z]+" except ("a" | "not");
token NUMBER = r"[0-9]+" | r"[0-9]+\." !".";
token LONG = r"<(=*)<" .. ">$1>";

pub page = (%glue TEXT | %glue "{{" value+ "}}")*;
value = NAME | NUMBER (".." NUMBER)? | LONG | "not" NAME | "[" value "]" | index;
index = NAME %glue "[" value "]";
"#;

/// A scratch folder that holds `g.hop`.
struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new(grammar: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("g.hop", grammar);
        folder
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The command with these `args`, and `input` on standard input.
    fn command(&self, args: &[&str], input: impl AsRef<[u8]>) -> Command {
        self.write("stdin", input);
        let mut command = Command::new(env!("CARGO_BIN_EXE_hop"));
        command
            .args(args)
            .current_dir(&self.0)
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR");
        command.stdin(fs::File::open(self.0.path().join("stdin")).unwrap());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs the words of `call`.
    fn hop(&self, call: &str, input: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.command(&call.split(' ').collect::<Vec<_>>(), input))
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// The output of a run that succeeded and had nothing else to say.
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!((self.status, self.err.as_str()), (0, ""), "{}", self.out);
        self.out
    }

    /// Asserts that the run printed no result, and a diagnostic that holds `message`.
    #[track_caller]
    fn fails(self, status: i32, message: &str) {
        assert!(
            self.status == status && self.out.is_empty() && self.err.contains(message),
            "{self:#?}"
        );
    }

    #[track_caller]
    fn json(self, status: i32) -> serde_json::Value {
        assert_eq!(
            (self.status, self.err.as_str()),
            (status, ""),
            "{}",
            self.out
        );
        serde_json::from_str(&self.out).unwrap()
    }
}
