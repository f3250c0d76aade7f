//! The Rust in a grammar, read with syn: types, paths and imports. Actions are left to rustc.
//!
//! `hop.pest` only finds where such code ends. syn recurses with no limit, so it never sees code
//! that might be too deep for the stack. That code is accepted unread, and rustc judges it.

use syn::parse::Parse;
use syn::{ItemUse, Type, UseTree};

use super::Rule;
use super::lexemes::{self, Lexeme};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Code;

/// The greatest [`depth`] that syn may read. Unoptimised, it then needs under 1 MiB of stack.
const MAX_DEPTH: usize = 32;

/// What a brace adds to the depth. A block takes syn through several large frames.
const BRACE_DEPTH: usize = 4;

/// A warning if `tokens` are not a `T`, which it calls `noun`.
///
/// It is no error, since trees need none of this code, and rustc may know more Rust than syn does.
pub(super) fn check<T: Parse>(tokens: &[Lexeme], noun: &str) -> Option<Diagnostic> {
    let error = parse::<T>(tokens)?.err()?;
    let span = Span {
        start: tokens.first()?.span.start,
        end: tokens.last()?.span.end,
    };
    let warning = Diagnostic::warning("syntax", format!("this is not a Rust {noun}"));
    Some(warning.at(span, error.to_string()))
}

/// `tokens` as a `T`, unless they are too deep to read.
fn parse<T: Parse>(tokens: &[Lexeme]) -> Option<syn::Result<T>> {
    if depth(tokens) > MAX_DEPTH {
        return None;
    }
    // Comments are left out, or syn would take some for attributes.
    let mut text = String::new();
    let mut end = 0;
    for token in tokens {
        if token.span.start != end {
            text.push(' ');
        }
        text.push_str(token.text);
        end = token.span.end;
    }
    Some(syn::parse_str(&text))
}

/// A bound on how often syn recurses in `tokens`.
///
/// Any token may begin a level, as in `&&&u8`. Only a comma or a closing bracket surely ends one.
/// So in `Map<u8, &&u8>` the depth at the last `u8` is 5: `Map`, `<`, `&`, `&` and itself.
fn depth(tokens: &[Lexeme]) -> usize {
    // Each open bracket, with the depth just inside it.
    let mut open: Vec<(&str, usize)> = Vec::new();
    let (mut depth, mut deepest) = (0, 0);
    for token in tokens {
        let (bracket, inside) = open.last().copied().unwrap_or_default();
        match (bracket, token.text) {
            // The commas between a closure's parameters end no level.
            (_, "|") => return usize::MAX,
            (_, ":") => {}
            (_, ",") => depth = inside,
            ("(", ")") | ("[", "]") | ("{", "}") | ("<", ">") => {
                open.pop();
                depth = inside;
            }
            (_, "(" | "[" | "{" | "<") => {
                depth += if token.text == "{" { BRACE_DEPTH } else { 1 };
                open.push((token.text, depth));
            }
            _ => depth += 1,
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// The text of each token of `code`. Every sign but `->` and `=>` is one character.
pub fn tokens(code: &Code) -> Vec<&str> {
    let tokens = lexemes::tokens(&code.text);
    tokens.iter().map(|token| token.text).collect()
}

/// The lifetimes in the type `code`, but for those that a `for<...>` in it declares.
pub fn free_lifetimes(code: &Code) -> Vec<Code> {
    let (mut declared, mut free) = (Vec::new(), Vec::new());
    let mut is_declaring = false;
    for token in lexemes::tokens(&code.text) {
        match token.text {
            "for" => is_declaring = true,
            ">" => is_declaring = false,
            _ if token.kind != Rule::lifetime || declared.contains(&token.text) => {}
            name if is_declaring => declared.push(name),
            _ => free.push(code.slice(token.span.start..token.span.end)),
        }
    }
    free
}

/// Whether the type `code` is `()`.
pub fn is_unit(code: &Code) -> bool {
    let parsed = parse::<Type>(&lexemes::tokens(&code.text));
    matches!(parsed, Some(Ok(Type::Tuple(tuple))) if tuple.elems.is_empty())
}

/// Whether the type `code` needs parentheses after `&mut`, as `dyn Read + Send` does.
pub fn has_several_bounds(code: &Code) -> bool {
    let bounds = match parse::<Type>(&lexemes::tokens(&code.text)) {
        Some(Ok(Type::TraitObject(object))) => object.bounds,
        Some(Ok(Type::ImplTrait(opaque))) => opaque.bounds,
        Some(Ok(_)) => return false,
        // Parentheses are never wrong.
        Some(Err(_)) | None => return true,
    };
    bounds.len() > 1 || bounds.trailing_punct()
}

/// One leaf of a `use` item. `use a::{b, c::*};` has the two imports `a::b` and `a::c::*`.
#[derive(Clone, Debug)]
pub struct Import {
    /// Whether the path begins with `::`.
    pub is_global: bool,
    /// The words before the leaf.
    pub prefix: Vec<Code>,
    /// `*`, a word, or `word as name`.
    pub leaf: Code,
    /// The name that it brings into scope. A glob has none.
    pub name: Option<String>,
}

/// The imports of the `use` item `code`, unless syn cannot read it.
pub fn imports(code: &Code) -> Option<Vec<Import>> {
    let tokens = lexemes::tokens(&code.text);
    let item = parse::<ItemUse>(&tokens)?.ok()?;
    let is_part = |token: &&Lexeme| token.kind == Rule::word || token.text == "*";
    let after_use = &tokens[1..];
    let parts = after_use.iter().filter(is_part).map(|token| token.span);
    let mut reader = ImportReader {
        code,
        parts: Vec::from_iter(parts).into_iter(),
        is_global: item.leading_colon.is_some(),
        prefix: Vec::new(),
        imports: Vec::new(),
    };
    reader.tree(&item.tree);
    Some(reader.imports)
}

/// syn's tree has no offsets, so this takes the item's words and stars in step with it.
struct ImportReader<'a> {
    code: &'a Code,
    /// Those not yet taken, as places in the text of `code`.
    parts: std::vec::IntoIter<Span>,
    is_global: bool,
    prefix: Vec<Code>,
    imports: Vec<Import>,
}

impl ImportReader<'_> {
    fn tree(&mut self, tree: &UseTree) {
        match tree {
            UseTree::Path(path) => {
                let word = self.take(1);
                self.prefix.push(word);
                self.tree(&path.tree);
                self.prefix.pop();
            }
            UseTree::Group(group) => group.items.iter().for_each(|item| self.tree(item)),
            UseTree::Glob(_) => self.leaf(1, None),
            UseTree::Name(name) => self.leaf(1, Some(name.ident.to_string())),
            UseTree::Rename(rename) => self.leaf(3, Some(rename.rename.to_string())),
        }
    }

    fn leaf(&mut self, parts: usize, mut name: Option<String>) {
        if name.as_deref() == Some("self") {
            name = self.prefix.last().map(|word| word.text.clone()).or(name);
        }
        let leaf = self.take(parts);
        self.imports.push(Import {
            is_global: self.is_global,
            prefix: self.prefix.clone(),
            leaf,
            name,
        });
    }

    /// The code from the next part through the `count`th.
    fn take(&mut self, count: usize) -> Code {
        let taken: Vec<Span> = self.parts.by_ref().take(count).collect();
        assert_eq!(taken.len(), count, "syn and hop.pest see the same words");
        self.code.slice(taken[0].start..taken[count - 1].end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code(text: &str) -> Code {
        let span = Span {
            start: 0,
            end: text.len(),
        };
        let text = text.to_owned();
        Code { text, span }
    }

    #[test]
    fn a_use_item_has_an_import_for_each_leaf() {
        let item = code("use a::{self, b::{c as d, *}, /* e */ r#f};");
        let shown = |import: Import| {
            let prefix: Vec<_> = import.prefix.iter().map(|word| &*word.text).collect();
            let name = import.name.unwrap_or_default();
            format!("{}/{}/{name}", prefix.join(" "), import.leaf.text)
        };
        assert_eq!(
            Vec::from_iter(imports(&item).unwrap().into_iter().map(shown)),
            ["a/self/a", "a b/c as d/d", "a b/*/", "a/r#f/r#f"]
        );
    }

    #[test]
    fn commas_and_closing_brackets_end_levels() {
        assert_eq!(depth(&lexemes::tokens("Map<u8, &&u8>")), 5);
        assert_eq!(depth(&lexemes::tokens(&"a::B<&u8>, ".repeat(100))), 5);
    }

    /// Windows gives a build script 1 MiB.
    #[test]
    fn no_depth_overflows_a_small_stack() {
        let shapes = [
            ("", "&", "u8", "", ""),
            ("", "(", "u8", ")", ""),
            ("", "A<", "u8", ">", ""),
            ("", "<", "u8", ">::A", ""),
            ("", "fn() -> ", "u8", "", ""),
            ("[u8; ", "(", "1", ")", "]"),
            ("[u8; ", "[", "1", "]", "]"),
            ("[u8; ", "{", "1", "}", "]"),
            ("[u8; ", "-", "1", "", "]"),
            ("[u8; ", "return ", "1", "", "]"),
            ("[u8; ", "|a, b| ", "1", "", "]"),
            ("[u8; {", "fn f() where A: B, {", "", "}", "}]"),
        ];
        let read_all = move || {
            for (before, open, inner, close, after) in shapes {
                for count in (1..=MAX_DEPTH).chain([2000]) {
                    let (open, close) = (open.repeat(count), close.repeat(count));
                    let text = format!("{before}{open}{inner}{close}{after}");
                    assert!(check::<Type>(&lexemes::tokens(&text), "type").is_none());
                }
            }
        };
        let thread = std::thread::Builder::new().stack_size(900 << 10);
        thread.spawn(read_all).unwrap().join().unwrap();
    }
}
