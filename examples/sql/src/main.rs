//! Lists the tables that an SQL script uses, by walking its tree.

use std::collections::BTreeSet;
use std::process::ExitCode;

use hop_runtime::Event;
use sql::Rule;

hop_runtime::hop_mod!(sql);

const SAMPLE: &str = "
    WITH recent AS (SELECT * FROM shop.orders WHERE day > DATE '2026-01-01')
    SELECT name FROM customers c JOIN recent ON recent.customer = c.id;
    DELETE FROM carts WHERE id IN (SELECT cart FROM shop.orders);";

/// SQL's names ignore case unless they are quoted.
fn normal(name: &str) -> String {
    name.strip_prefix('"')
        .map_or(name.to_lowercase(), |quoted| {
            quoted[..quoted.len() - 1].replace("\"\"", "\"")
        })
}

fn tables(script: &str) -> Result<BTreeSet<String>, hop_runtime::Error> {
    let tree = sql::script().tree(script)?;
    let mut tables = BTreeSet::new();
    // The names that `with` defines, each with the input in which it hides a table.
    let mut defined = Vec::new();
    for event in tree.root().events() {
        let Event::Enter(node) = event else { continue };
        if let Some(with) = node.field("with").and_then(|with| with.as_node()) {
            for (name, body) in with.fields("name").zip(with.fields("body")) {
                let from = if with.field("recursive").is_some() {
                    with.span().start
                } else {
                    body.span().end
                };
                defined.push((normal(name.text()), from..node.span().end));
            }
        }
        if let Some(path) = node.field("table").and_then(|table| table.as_node()) {
            let name = path
                .tokens()
                .map(|token| normal(token.text()))
                .collect::<String>();
            let is_hidden = defined
                .iter()
                .any(|(own, scope)| *own == name && scope.contains(&path.span().start));
            if node.rule() != Rule::Table || !is_hidden {
                tables.insert(name);
            }
        }
    }
    Ok(tables)
}

fn main() -> ExitCode {
    let script = std::env::args_os()
        .nth(1)
        .map_or(Ok(SAMPLE.to_owned()), std::fs::read_to_string);
    let script = script.map_err(|error| format!("cannot read the script: {error}"));
    let found = script.and_then(|script| tables(&script).map_err(|error| error.render(&script)));
    found.iter().flatten().for_each(|table| println!("{table}"));
    found
        .inspect_err(|message| eprintln!("{message}"))
        .map_or(ExitCode::FAILURE, |_| ExitCode::SUCCESS)
}

#[test]
fn lists_tables_but_not_the_names_of_with() {
    assert_eq!(
        Vec::from_iter(tables(SAMPLE).unwrap()),
        ["carts", "customers", "shop.orders"]
    );
    let scoped = "WITH a AS (SELECT * FROM a), b AS (SELECT 1) SELECT * FROM b; WITH RECURSIVE c AS (SELECT * FROM c) \
                  SELECT 1; INSERT INTO \"B\" SELECT * FROM B";
    assert_eq!(Vec::from_iter(tables(scoped).unwrap()), ["B", "a", "b"]);
}
