//! logos finds the words of each line, and this adds the tokens that stand for its indentation.

use std::ops::Range;

use logos::Logos;

use crate::outline::TokenKind;

#[derive(Logos)]
#[logos(skip r"[ \r\n]+")]
enum Word {
    #[regex("[a-z_]+")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[token(":")]
    Colon,
}

/// The tokens of `text`, or what is wrong with it.
pub fn of(text: &str) -> Result<Vec<(TokenKind, Range<usize>)>, String> {
    let (mut tokens, mut widths, mut end) = (Vec::new(), vec![0], 0);
    for (line, number) in text.split_inclusive('\n').zip(1..) {
        let start = end;
        end += line.len();
        if line.trim().is_empty() {
            continue;
        }
        let width = line.len() - line.trim_start_matches(' ').len();
        let here = start + width..start + width;
        if widths.last() < Some(&width) {
            widths.push(width);
            tokens.push((TokenKind::Indent, here.clone()));
        }
        while widths.pop_if(|open| *open > width).is_some() {
            tokens.push((TokenKind::Dedent, here.clone()));
        }
        if widths.last() != Some(&width) {
            return Err(format!(
                "line {number}: its indentation fits no earlier line"
            ));
        }
        for (word, span) in Word::lexer(line).spanned() {
            let kind = match word
                .map_err(|()| format!("line {number}: unexpected {:?}", &line[span.clone()]))?
            {
                Word::Name => TokenKind::Name,
                Word::Number => TokenKind::Number,
                Word::Colon => TokenKind::Colon,
            };
            tokens.push((kind, start + span.start..start + span.end));
        }
        tokens.push((TokenKind::Newline, start + line.trim_end().len()..end));
    }
    tokens.extend(widths[1..].iter().map(|_| (TokenKind::Dedent, end..end)));
    Ok(tokens)
}
