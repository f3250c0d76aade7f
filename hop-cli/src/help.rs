//! `hop --help`, with the commands in groups. clap itself has just one list.

use std::fmt::Write;

use clap::Command;

const GROUPS: [(&str, &[&str]); 5] = [
    (
        "Everyday",
        &["check", "parse", "generate", "fmt", "doc", "sample"],
    ),
    ("Setting up", &["lsp", "import", "completions"]),
    (
        "Comparing and combining grammars",
        &["compare", "union", "intersect", "subtract"],
    ),
    ("Precedence", &["words", "matrix"]),
    ("Word sets", &["reduce", "automaton", "max", "infer"]),
];

/// `command` with its subcommands listed by group.
pub fn grouped(command: Command) -> Command {
    let styles = command.get_styles();
    let (header, literal) = (styles.get_header(), styles.get_literal());
    let mut template = "{about}\n\n{usage-heading} {usage}\n".to_owned();
    for (title, names) in GROUPS {
        _ = writeln!(template, "\n{header}{title}:{header:#}");
        for name in names {
            let about = command.find_subcommand(name).and_then(Command::get_about);
            let about = about.expect("each name is that of a command with docs");
            _ = writeln!(template, "  {literal}{name:<12}{literal:#} {about}");
        }
    }
    _ = write!(
        template,
        "\n{header}Options:{header:#}\n{{options}}{{after-help}}"
    );
    command.help_template(template)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_command_is_in_one_group() {
        let command = crate::Cli::command();
        let mut all = Vec::from_iter(command.get_subcommands().map(|it| it.get_name()));
        let mut listed = super::GROUPS.map(|group| group.1).concat();
        all.sort_unstable();
        listed.sort_unstable();
        assert_eq!(listed, all);
    }
}
