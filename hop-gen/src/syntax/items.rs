//! pest's pairs to the items of a file.

use super::lexemes::Lexemes;
use super::literal::{literal, name, quoted};
use super::tree::{
    Change, Directive, File, LexerItem, LexerItemKind, Listed, Literal, Pattern, is_token_name,
};
use super::{Pair, Pairs, Parsed, Rule, child, children, raw_span, required};
use super::{heading, mistake, own_tokens, rules, rust};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Code;

/// The sound items among `items`, with their warnings, and an error for each of the others.
pub fn file(lexemes: &Lexemes, items: Pairs) -> (File, Vec<Diagnostic>) {
    read(lexemes, items, true)
}

/// The diagnostics of one file that may be only part of a grammar.
pub fn of_one_file(lexemes: &Lexemes, items: Pairs) -> Vec<Diagnostic> {
    read(lexemes, items, false).1
}

fn read(lexemes: &Lexemes, items: Pairs, is_whole: bool) -> (File, Vec<Diagnostic>) {
    let mut reader = Reader {
        lexemes,
        file: File::default(),
        diagnostics: Vec::new(),
        cut_short: None,
        is_whole,
        has_token_type: !is_whole || items.clone().any(|item| is_token_type(&item)),
    };
    for item in items {
        reader.item(&item, None);
    }
    (reader.file, reader.diagnostics)
}

struct Reader<'a> {
    lexemes: &'a Lexemes<'a>,
    file: File,
    diagnostics: Vec<Diagnostic>,
    /// Where the previous item ended, if it was broken and had no `;`.
    cut_short: Option<usize>,
    /// Whether the text is a whole grammar, with its includes and conditions resolved.
    is_whole: bool,
    /// Whether some item is `tokens Type;`. Only then can a token have a Rust pattern.
    has_token_type: bool,
}

fn is_token_type(item: &Pair) -> bool {
    item.as_rule() == Rule::typed && item.as_str().starts_with("tokens")
}

impl Reader<'_> {
    fn item(&mut self, item: &Pair, mode: Option<&str>) {
        let cut_short = self.cut_short.take();
        if let Err(error) = self.sound_item(item, mode) {
            let (text, span) = (self.lexemes.text, self.lexemes.span(item));
            // On the same line, this is more likely the rest of that item than a new one.
            if cut_short.is_none_or(|end| text[end..span.start].contains('\n')) {
                self.diagnostics.push(*error);
            }
            self.cut_short = (!text[..span.end].ends_with([';', '}'])).then_some(span.end);
            let words = self
                .lexemes
                .within(raw_span(item))
                .iter()
                .filter(|token| token.kind == Rule::word);
            self.file
                .doubtful
                .extend(words.map(|word| word.text.trim_start_matches("r#").to_owned()));
        }
    }

    fn sound_item(&mut self, item: &Pair, mode: Option<&str>) -> Parsed<()> {
        if item.as_rule() == Rule::mode {
            return self.mode(item);
        }
        if item.as_rule() == Rule::token && !self.has_token_type {
            own_tokens::check_plain(self.lexemes, item)?;
        }
        mistake::check(self.lexemes, item)?;
        if self.is_whole {
            check_selected(self.lexemes, item)?;
        }
        if item.as_rule() == Rule::token
            && let Some(token) = own_tokens::token(self.lexemes, item, &mut self.diagnostics)?
        {
            let is_literal = matches!(token.name, Listed::Literal(_));
            self.file.own_tokens.push(token);
            if is_literal {
                return Ok(());
            }
        }
        match item.as_rule() {
            Rule::include | Rule::condition => {}
            Rule::heading => {
                let heading = heading::read(self.lexemes, item, &mut self.diagnostics)?;
                let directive = (Directive::Heading(heading), self.lexemes.span(item));
                self.file.directives.push(directive);
            }
            Rule::rule => {
                let rule = rules::rule(self.lexemes, item, &mut self.diagnostics)?;
                self.file.rules.push(rule);
            }
            Rule::token | Rule::skip | Rule::listing => {
                let lexer_item = self.lexer_item(item, mode)?;
                self.file.lexer_items.push(lexer_item);
            }
            _ => {
                let directive = (self.directive(item), self.lexemes.span(item));
                self.file.directives.push(directive);
            }
        }
        Ok(())
    }

    fn mode(&mut self, mode: &Pair) -> Parsed<()> {
        let is_item = |pair: &Pair| {
            matches!(
                pair.as_rule(),
                Rule::token | Rule::skip | Rule::listing | Rule::not_in_mode | Rule::condition
            )
        };
        let (items, head): (Vec<_>, Vec<_>) = mode.clone().into_inner().partition(is_item);
        head.iter()
            .try_for_each(|part| mistake::check_part(self.lexemes, mode, part))?;
        let name = name(&required(child(mode, Rule::name)))?;
        for item in items {
            self.item(&item, Some(&name.text));
        }
        self.file.modes.push(name);
        Ok(())
    }

    fn directive(&mut self, item: &Pair) -> Directive {
        let first = required(item.clone().into_inner().next());
        let mut its_type = || self.rust::<syn::Type>(&required(child(item, Rule::code)), "type");
        match first.as_str() {
            // `ItemUse` would refuse `use {::a};`.
            "use" => Directive::Use(self.rust::<syn::Item>(item, "import")),
            "ignore_case" => Directive::IgnoreCase,
            "bytes" => Directive::Bytes,
            "contextual_lexer" => Directive::ContextualLexer,
            "state" => Directive::State(its_type()),
            "error" => Directive::Error(its_type()),
            "tokens" => Directive::Tokens(its_type()),
            "location" => Directive::Location(its_type()),
            "any" => Directive::AnyOrder,
            digits => Directive::Order(digits.parse().unwrap_or(usize::MAX)),
        }
    }

    /// The code at `pair`, with a warning unless it is a `T`.
    fn rust<T: syn::parse::Parse>(&mut self, pair: &Pair, noun: &str) -> Code {
        let span = self.lexemes.span(pair);
        let warning = rust::check::<T>(self.lexemes.within(span), noun);
        self.diagnostics.extend(warning);
        self.lexemes.code(span)
    }

    fn lexer_item(&mut self, item: &Pair, mode: Option<&str>) -> Parsed<LexerItem> {
        let span = self.lexemes.span(item);
        let parts = item.clone().into_inner();
        let mut patterns = Vec::new();
        let kind = if item.as_rule() == Rule::listing {
            let tokens = parts.filter(|part| part.as_rule() != Rule::change);
            LexerItemKind::Listing(tokens.map(|token| listed(&token)).collect::<Parsed<_>>()?)
        } else {
            patterns = parts
                .filter_map(|part| pattern(self.lexemes, &part).transpose())
                .collect::<Parsed<_>>()?;
            match child(item, Rule::name) {
                Some(token) => LexerItemKind::Token(name(&token)?, self.lexemes.docs(span.start)),
                None => LexerItemKind::Skip,
            }
        };
        let scanner = child(item, Rule::path).map(|path| self.rust::<syn::Path>(&path, "path"));
        let change = child(item, Rule::change)
            .map(|pair| change(&pair))
            .transpose()?;
        let except = child(item, Rule::except).map(|list| literals(&list));
        Ok(LexerItem {
            except: except.transpose()?.unwrap_or_default(),
            mode: mode.map(String::from),
            kind,
            patterns,
            scanner,
            change,
            span,
        })
    }
}

/// Fails at an `include` or a `#[cfg]`. `Sources` leaves none in a grammar that it has read.
fn check_selected(lexemes: &Lexemes, item: &Pair) -> Parsed<()> {
    for pair in Pairs::single(item.clone()).flatten() {
        let what = match pair.as_rule() {
            Rule::include => "`include`",
            Rule::condition => "`#[cfg]`",
            _ => continue,
        };
        let message = format!("{what} works only in a grammar that Hop reads from its file");
        let error = Diagnostic::error("syntax", message);
        return Err(error.at(lexemes.span(&pair), "").into());
    }
    Ok(())
}

fn pattern(lexemes: &Lexemes, pair: &Pair) -> Parsed<Option<Pattern>> {
    let parts = pair.clone().into_inner();
    let parts = parts.filter_map(|part| pattern(lexemes, &part).transpose());
    Ok(Some(match pair.as_rule() {
        Rule::string => Pattern::Literal(literal(pair)?),
        Rule::raw_string => Pattern::Regex(quoted(pair), raw_span(pair)),
        Rule::until => Pattern::Until(literals(pair)?, lexemes.span(pair)),
        Rule::guarded => {
            let mut guards = parts.collect::<Parsed<Vec<_>>>()?;
            Pattern::Guarded(guards.remove(0).into(), guards, lexemes.span(pair))
        }
        Rule::delimited => delimited(lexemes, pair)?,
        _ => return Ok(None),
    }))
}

fn delimited(lexemes: &Lexemes, pair: &Pair) -> Parsed<Pattern> {
    let mut ends = pair.clone().into_inner();
    let (open, close) = (required(ends.next()), literal(&required(ends.next()))?);
    Ok(match (open.as_rule(), ends.next()) {
        (Rule::string, None) => Pattern::Delimited(literal(&open)?, close),
        (Rule::string, Some(_)) => Pattern::Nested(literal(&open)?, close, lexemes.span(pair)),
        (_, None) => Pattern::Opened(quoted(&open), raw_span(&open), close),
        (_, Some(nested)) => {
            let error = Diagnostic::error("bad-pattern", "only a literal opener can nest")
                .at(raw_span(&nested), "")
                .help("write the opener as a literal, as in `\"(*\" .. \"*)\" nested`");
            return Err(error.into());
        }
    })
}

/// Those after `until` or `except`.
fn literals(list: &Pair) -> Parsed<Vec<Literal>> {
    children(list, Rule::string)
        .map(|it| literal(&it))
        .collect()
}

fn listed(pair: &Pair) -> Parsed<Listed> {
    if pair.as_rule() == Rule::string {
        return Ok(Listed::Literal(literal(pair)?));
    }
    let name = name(pair)?;
    if is_token_name(&name.text) {
        Ok(Listed::Name(name))
    } else {
        Err(unknown_directive(&name.text, name.span).into())
    }
}

fn unknown_directive(word: &str, span: Span) -> Diagnostic {
    let help = match word {
        // Elsewhere these are read as directives.
        "ignore_case" | "bytes" | "contextual_lexer" => {
            let error = Diagnostic::error("syntax", format!("`{word}` is for the whole grammar"));
            return error.at(span, "").help("give it a line outside any mode");
        }
        "grammar" => "only a grammar with generics or parameters has a heading; remove this line",
        _ => {
            "the directives of one word are `ignore_case;`, `bytes;` and `contextual_lexer;`, \
             and a rule is written `name = ...;`"
        }
    };
    let error = Diagnostic::error("syntax", format!("`{word}` is not a directive"));
    error.at(span, "").help(help)
}

fn change(pair: &Pair) -> Parsed<Change> {
    let mut parts = pair.clone().into_inner();
    Ok(match required(parts.next()).as_rule() {
        Rule::push => Change::Push(name(&required(parts.next()))?),
        Rule::switch => Change::Switch(name(&required(parts.next()))?),
        _ => Change::Pop,
    })
}
