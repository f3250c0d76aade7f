//! A file as the words that the layout places.

use hop_gen::internal::syntax::concrete::{Lexeme, Usage};

/// All words of a file.
pub struct Words<'a> {
    pub words: Vec<Word<'a>>,
    /// The comments on lines of their own after the last.
    pub last_comments: Vec<Comment<'a>>,
}

/// One token of the grammar, or a whole piece of Rust.
pub struct Word<'a> {
    pub usage: Usage,
    /// Its text, and any later lines of a piece of Rust. A string or a comment is never cut.
    pub first: &'a str,
    pub more: Vec<Line<'a>>,
    /// The comments before it that stand on lines of their own.
    pub above: Vec<Comment<'a>>,
    /// Those that follow it on its line.
    pub beside: Vec<&'a str>,
    /// Whether a line ended since the previous word.
    pub follows_break: bool,
    /// Whether an empty line stands just before it.
    pub follows_empty_line: bool,
    /// How many of the grammar's brackets are open before it.
    pub depth: usize,
}

/// A later line of a piece of Rust.
pub struct Line<'a> {
    /// How many empty lines come before it.
    pub empty_lines: usize,
    pub indent: usize,
    pub text: &'a str,
}

/// A comment on a line of its own.
pub struct Comment<'a> {
    pub text: &'a str,
    pub follows_empty_line: bool,
}

impl Word<'_> {
    /// Whether nothing can follow it on its line.
    pub fn ends_line(&self) -> bool {
        self.beside.last().is_some_and(|it| it.starts_with("//"))
    }

    /// Whether it can stand within one line, with what follows on the same.
    pub fn is_flat(&self) -> bool {
        let mut texts = self.beside.iter().chain([&self.first]);
        self.more.is_empty() && texts.all(|text| !text.contains('\n'))
    }
}

/// The words of `text`, which has these `lexemes` and no error.
pub fn read<'a>(text: &'a str, lexemes: &[Lexeme]) -> Words<'a> {
    let (mut words, mut above) = (Vec::<Word>::new(), Vec::new());
    let (mut rest, mut end, mut word_end, mut depth) = (lexemes, 0, 0, 0);
    while let Some(&Lexeme { span, usage }) = rest.first() {
        let breaks = text[end..span.start].matches('\n').count();
        let follows_empty_line = breaks > 1;
        let own;
        (own, rest) = rest.split_at(length(text, rest));
        end = own[own.len() - 1].span.end;
        if usage == Usage::Comment {
            let text = trimmed(&text[span.start..span.end]);
            match words.last_mut() {
                Some(word) if breaks == 0 && above.is_empty() => word.beside.push(text),
                _ => above.push(Comment {
                    text,
                    follows_empty_line,
                }),
            }
            continue;
        }
        let mut more = lines(text, own);
        words.push(Word {
            usage,
            first: more.remove(0).text,
            more,
            above: std::mem::take(&mut above),
            beside: Vec::new(),
            follows_break: text[word_end..span.start].contains('\n'),
            follows_empty_line,
            depth,
        });
        word_end = end;
        depth = depth + usize::from(usage == Usage::Open) - usize::from(usage == Usage::Close);
    }
    Words {
        words,
        last_comments: above,
    }
}

/// How many of `lexemes` the first word takes.
fn length(text: &str, lexemes: &[Lexeme]) -> usize {
    let usage = lexemes[0].usage;
    if !matches!(
        usage,
        Usage::Condition | Usage::Type | Usage::Action | Usage::Rust
    ) {
        return 1;
    }
    let mut length = 1;
    for (place, lexeme) in lexemes.iter().enumerate() {
        if lexeme.usage == usage {
            length = place + 1;
        } else if lexeme.usage != Usage::Comment {
            break;
        }
        if usage == Usage::Condition && text[lexeme.span.start..].starts_with(']') {
            break;
        }
    }
    length
}

/// `lexemes` cut where a line ends between two of them.
fn lines<'a>(text: &'a str, lexemes: &[Lexeme]) -> Vec<Line<'a>> {
    let on_one_line = |a: &Lexeme, b: &Lexeme| !text[a.span.end..b.span.start].contains('\n');
    let (mut lines, mut end) = (Vec::new(), lexemes[0].span.start);
    for line in lexemes.chunk_by(on_one_line) {
        let (start, last) = (line[0].span.start, line[line.len() - 1].span);
        let gap = &text[end..start];
        let margin = gap.rsplit('\n').next().unwrap_or_default();
        let length = last.start - start + trimmed(&text[last.start..last.end]).len();
        lines.push(Line {
            empty_lines: gap.matches('\n').count().saturating_sub(1),
            indent: margin
                .chars()
                .map(|it| if it == '\t' { 4 } else { 1 })
                .sum(),
            text: &text[start..start + length],
        });
        end = last.end;
    }
    lines
}

/// A lexeme without spaces at its end. In a doc comment they can mean a line break, and stay.
fn trimmed(lexeme: &str) -> &str {
    match lexeme.starts_with("///") || lexeme.starts_with("//!") {
        true => lexeme,
        false => lexeme.trim_end(),
    }
}
