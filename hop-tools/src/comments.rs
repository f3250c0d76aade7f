//! Doc comments.

/// The `lines` of one as a text, without the indentation that all of them have.
pub fn markdown(lines: &[String]) -> String {
    let indent = |line: &String| line.len() - line.trim_start_matches(' ').len();
    let with_text = lines.iter().filter(|line| !line.trim().is_empty());
    let common = with_text.map(indent).min().unwrap_or(0);
    let lines = lines.iter().map(|line| line.get(common..).unwrap_or(""));
    Vec::from_iter(lines).join("\n")
}
