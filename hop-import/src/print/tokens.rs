//! The declarations of tokens and skips.

use std::collections::BTreeSet;

use super::comments::{Attached, Comments, ends};
use super::page::{self, INDENT, Page};
use crate::syntax::{File, Span};
use crate::tokens::{Declaration, DeclarationKind, Tokens};

pub fn anchors(tokens: &Tokens) -> impl Iterator<Item = Span> {
    let entries = tokens.declarations.iter().flat_map(|it| &it.entries);
    let of_block = tokens.block.map(ends).into_iter().flatten();
    of_block.chain(entries.copied())
}

/// The entries of the `match` or `extern` block that need no line in the result.
pub fn dropped(file: &File, tokens: &Tokens) -> BTreeSet<Span> {
    let of_match = file.matches.iter().flat_map(|it| &it.groups).flatten();
    let of_extern = file.own_tokens().into_iter().flat_map(|it| &it.conversions);
    let all = (of_match.map(|it| it.span)).chain(of_extern.map(|it| it.span));
    &BTreeSet::from_iter(all) - &BTreeSet::from_iter(anchors(tokens))
}

pub fn print(tokens: &Tokens, comments: &mut Comments, page: &mut Page) {
    let ends = tokens.block.map(ends);
    if let Some([start, _]) = ends {
        page.add("", Vec::new(), comments.take(start));
    }

    // Literals in a row share a line, until a comment has to stand between them.
    let mut items = Vec::<(&Declaration, Vec<&str>, Attached)>::new();
    for declaration in &tokens.declarations {
        let mut attached = Attached::default();
        for &entry in &declaration.entries {
            attached.append(comments.take(entry));
        }
        let patterns = declaration.patterns.iter().map(String::as_str);
        let is_literal = |it: &Declaration| matches!(it.kind, DeclarationKind::Literal);
        if let Some((first, literals, around)) = items.last_mut()
            && is_literal(first)
            && is_literal(declaration)
            && around.trailing.is_empty()
            && attached.is_empty()
        {
            literals.extend(patterns);
        } else {
            items.push((declaration, patterns.collect(), attached));
        }
    }
    for (declaration, patterns, attached) in items {
        let mut all = page::attributes("", &declaration.conditions);
        all.extend(lines(&declaration.kind, &patterns));
        page.add("", all, attached);
    }

    if let Some([_, end]) = ends {
        page.add("", Vec::new(), comments.take(end));
    }
}

fn lines(kind: &DeclarationKind, patterns: &[&str]) -> Vec<String> {
    match kind {
        DeclarationKind::Literal => listings(patterns),
        DeclarationKind::Skip => vec![format!("skip {};", patterns.join(" | "))],
        DeclarationKind::Token(name) if patterns.is_empty() => vec![format!("token {name};")],
        DeclarationKind::Token(name) => {
            let line = format!("token {name} = {};", patterns.join(" | "));
            if page::fits(&line) {
                return vec![line];
            }
            let mut lines = vec![format!("token {name}")];
            for (place, pattern) in patterns.iter().enumerate() {
                let sign = if place == 0 { '=' } else { '|' };
                let end = if place + 1 == patterns.len() { ";" } else { "" };
                lines.push(format!("{INDENT}{sign} {pattern}{end}"));
            }
            lines
        }
    }
}

/// Lines such as `"a" | "b";` that list `literals`.
fn listings(literals: &[&str]) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for literal in literals {
        match lines.last_mut() {
            Some(line) if page::fits(&format!("{line} | {literal};")) => {
                *line = format!("{line} | {literal}");
            }
            _ => lines.push((*literal).to_owned()),
        }
    }
    lines.into_iter().map(|line| line + ";").collect()
}
