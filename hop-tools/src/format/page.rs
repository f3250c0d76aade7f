//! The formatted text so far: spaces between words, comments, and wrapping.

use hop_gen::internal::syntax::concrete::Usage;
use unicode_width::UnicodeWidthStr;

use super::words::{Comment, Word};

/// The columns of a line. Only a word that cannot be cut, or a comment, goes past them.
pub const WIDTH: usize = 100;
/// One step of indentation.
pub const STEP: usize = 4;

/// The text so far.
#[derive(Default)]
pub struct Page<'a> {
    text: String,
    previous: Option<&'a Word<'a>>,
    column: usize,
    /// The indentation of the current line.
    indent: usize,
}

/// Whether a space stands between two words on one line.
fn is_spaced(left: &Word, right: &Word) -> bool {
    use Usage::*;
    match (left.usage, right.usage) {
        _ if !left.beside.is_empty() && !matches!(right.usage, End | Comma | Close) => true,
        // An empty alternative stays visible.
        (Equals | Bar | GroupBar | Level, _) | (_, GroupBar) => true,
        (_, End | Comma | Close | Suffix | Binder) | (Open | Prefix | Binder, _) => false,
        (_, Open) => right.first == "(",
        (Keyword, Rust) => left.first != "grammar",
        _ => true,
    }
}

/// The columns of `words` up to the first line end inside a piece of Rust. Line comments count
/// nothing, so that they never move the code before them.
pub fn width(words: &[Word]) -> usize {
    let mut width = 0;
    for (place, word) in words.iter().enumerate() {
        width += usize::from(place > 0 && is_spaced(&words[place - 1], word));
        width += first_line(word.first).width();
        if !word.more.is_empty() || word.first.contains('\n') {
            break;
        }
        let comments = word.beside.iter().filter(|it| !it.starts_with("//"));
        width += comments.map(|it| 1 + first_line(it).width()).sum::<usize>();
    }
    width
}

fn first_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or_default()
}

/// Whether no comment forces a line break between two of `words`.
pub fn is_unbroken(words: &[Word]) -> bool {
    let mut pairs = words.windows(2);
    pairs.all(|pair| !pair[0].ends_line() && pair[1].above.is_empty())
}

/// How unwelcome a line break between two words is, if one may stand there at all.
fn cost(left: &Word, right: &Word) -> Option<usize> {
    use Usage::*;
    let cost = match (left.usage, right.usage) {
        _ if !is_spaced(left, right) => return None,
        (Equals | Bar | GroupBar | Level | Keyword | Arrow | Infix, _) => return None,
        (_, End | Close | Comma | Suffix | Binder | Action) => return None,
        (_, GroupBar) => 0,
        (_, Infix) => 2,
        _ => 1,
    };
    Some(3 * right.depth + cost)
}

impl<'a> Page<'a> {
    /// The text, with a last line end.
    pub fn finish(mut self) -> String {
        self.end_line(false);
        self.text
    }

    /// The indentation of this line.
    pub fn indent(&self) -> usize {
        self.indent
    }

    /// The column that `word` would begin at on this line.
    fn column_of(&self, word: &Word) -> usize {
        self.column + usize::from(self.previous.is_some_and(|it| is_spaced(it, word)))
    }

    /// Whether `words` can all go on this line.
    pub fn fits(&self, words: &[Word]) -> bool {
        let is_open = !self.previous.is_some_and(Word::ends_line) && words[0].above.is_empty();
        is_open && is_unbroken(words) && self.column_of(&words[0]) + width(words) <= WIDTH
    }

    /// Puts comments on lines of their own. An empty line before the first stays if it `may_part`.
    pub fn comments(&mut self, comments: &[Comment], indent: usize, may_part: bool) {
        for (place, comment) in comments.iter().enumerate() {
            self.new_line(
                indent,
                comment.follows_empty_line && (may_part || place > 0),
            );
            self.push(comment.text);
        }
    }

    /// Begins a line with `word`. An empty line before it stays if it `may_part`.
    pub fn begin(&mut self, word: &'a Word, indent: usize, may_part: bool) {
        self.comments(&word.above, indent, may_part);
        let may_part = may_part || !word.above.is_empty();
        self.new_line(indent, word.follows_empty_line && may_part);
        self.put(word);
    }

    /// Begins a line with the `}` of a mode. The comments above it are still inside the mode.
    pub fn close(&mut self, brace: &'a Word, may_part: bool) {
        self.comments(&brace.above, STEP, may_part);
        self.new_line(0, false);
        self.put(brace);
    }

    /// Writes `words` on this line, but for the breaks that comments force. Those go to `indent`.
    pub fn write(&mut self, words: &'a [Word], indent: usize) {
        for word in words {
            if self.previous.is_some_and(Word::ends_line) || !word.above.is_empty() {
                self.begin(word, indent, false);
            } else {
                self.pad(self.column_of(word));
                self.put(word);
            }
        }
    }

    /// Writes `words`, and breaks the lines that would be too long, outside brackets if that is
    /// enough. Later lines have `indent`, and more for each open bracket.
    pub fn wrap(&mut self, words: &'a [Word], indent: usize) {
        let Some(first) = words.first() else {
            return;
        };
        let own_indent = indent + 2 * first.depth;
        let may_break = self.previous.is_some_and(|it| cost(it, first).is_some());
        let fits_below = is_unbroken(words) && own_indent + width(words) <= WIDTH;
        let costs = words.windows(2).filter_map(|it| cost(&it[0], &it[1]));
        match costs.min() {
            _ if self.fits(words) => self.write(words, own_indent),
            Some(least) if !(may_break && fits_below) => {
                for part in words.chunk_by(|left, right| cost(left, right) != Some(least)) {
                    self.wrap(part, indent);
                }
            }
            _ if may_break && self.column_of(first) + width(words) > WIDTH => {
                self.begin(first, own_indent, false);
                self.write(&words[1..], own_indent);
            }
            _ => self.write(words, own_indent),
        }
    }

    /// Adds spaces up to `column`.
    pub fn pad(&mut self, column: usize) {
        self.push(&" ".repeat(column.saturating_sub(self.column)));
    }

    fn put(&mut self, word: &'a Word) {
        self.push(word.first);
        // Rust moves as a whole. Its closing bracket comes to stand under the line that opened it.
        let least = word.more.iter().map(|line| line.indent).min().unwrap_or(0);
        let mut outermost = word.more.iter().filter(|line| line.indent == least);
        let closes =
            |text: &str| text.starts_with(['}', ')', ']', '>']) || text.starts_with("where");
        let hangs = !outermost.any(|line| closes(line.text));
        let base = self.indent + if hangs { STEP } else { 0 };
        for line in &word.more {
            self.text += &"\n".repeat(line.empty_lines);
            self.new_line(base + line.indent - least, false);
            self.push(line.text);
        }
        for comment in &word.beside {
            self.push(" ");
            self.push(comment);
        }
        self.previous = Some(word);
    }

    fn new_line(&mut self, indent: usize, after_empty_line: bool) {
        self.end_line(after_empty_line);
        (self.column, self.indent) = (0, indent);
        self.pad(indent);
    }

    fn end_line(&mut self, with_empty_line: bool) {
        if !self.text.is_empty() {
            self.text += if with_empty_line { "\n\n" } else { "\n" };
        }
    }

    fn push(&mut self, text: &str) {
        self.text += text;
        self.column = match text.rsplit_once('\n') {
            Some((_, last)) => last.width(),
            None => self.column + text.width(),
        };
    }
}
