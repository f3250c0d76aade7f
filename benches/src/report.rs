//! Markdown tables and the chart.

use std::fmt::Write;

use crate::measure::Score;

/// A table whose first column is text and whose others are figures.
pub fn table(title: &str, header: &[String], rows: &[Vec<String>]) -> String {
    let mut out = format!(
        "### {title}\n\n| {} |\n| --- |{}\n",
        header.join(" | "),
        " --: |".repeat(header.len() - 1)
    );
    rows.iter()
        .for_each(|row| _ = writeln!(out, "| {} |", row.join(" | ")));
    out + "\n"
}

/// The same contenders on several inputs. The first is Hop.
pub struct Speeds {
    title: &'static str,
    inputs: Vec<(String, usize, Vec<Score>)>,
}

impl Speeds {
    pub fn new(title: &'static str) -> Self {
        Self {
            title,
            inputs: Vec::new(),
        }
    }

    pub fn add(&mut self, input: &str, bytes: usize, scores: Vec<Score>) {
        self.inputs.push((input.to_owned(), bytes, scores));
    }

    pub fn table(&self) -> String {
        let mut header = vec!["MB/s, and Hop's ratio".to_owned()];
        header.extend(self.inputs.iter().map(|input| input.0.clone()));
        let mut rows = Vec::new();
        for (index, contender) in self.inputs[0].2.iter().enumerate() {
            let mut row = vec![contender.name.to_owned()];
            for (_, bytes, scores) in &self.inputs {
                let speed = speed(*bytes, &scores[index]);
                let digits = usize::from(speed < 20.0);
                let ratio = scores[index].seconds / scores[0].seconds;
                row.push(match index {
                    0 => format!("{speed:.digits$}"),
                    _ => format!("{speed:.digits$} ({ratio:.2}x)"),
                });
            }
            rows.push(row);
        }
        table(self.title, &header, &rows)
    }

    /// A panel of bars for each input.
    pub fn chart(&self) -> String {
        const NAMES: usize = 220;
        const PANEL: usize = 200;
        let row = |index: usize| 56 + 22 * index;
        let mut body = format!(
            r#"<text x="10" y="20" font-weight="bold">{}: MB/s</text>"#,
            self.title
        );
        for (index, score) in self.inputs[0].2.iter().enumerate() {
            _ = write!(
                body,
                "\n<text x=\"10\" y=\"{}\">{}</text>",
                row(index) + 12,
                score.name
            );
        }
        for (panel, (name, bytes, scores)) in self.inputs.iter().enumerate() {
            let (x, name) = (
                NAMES + PANEL * panel,
                name.replace('&', "&amp;").replace('<', "&lt;"),
            );
            let fastest = scores
                .iter()
                .map(|score| speed(*bytes, score))
                .fold(0.0, f64::max);
            _ = write!(body, "\n<text x=\"{x}\" y=\"46\">{name}</text>");
            for (index, score) in scores.iter().enumerate() {
                let (y, speed) = (row(index), speed(*bytes, score));
                let width = (speed / fastest * (PANEL - 50) as f64) as usize;
                let fill = if index == 0 { "#d9480f" } else { "#adb5bd" };
                _ = write!(
                    body,
                    "\n<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"16\" fill=\"{fill}\"/>"
                );
                _ = write!(
                    body,
                    r#"<text x="{}" y="{}">{speed:.0}</text>"#,
                    x + width + 4,
                    y + 12
                );
            }
        }
        let (width, height) = (
            NAMES + PANEL * self.inputs.len(),
            row(self.inputs[0].2.len()) + 6,
        );
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/>
{body}
</svg>
"#
        )
    }
}

fn speed(bytes: usize, score: &Score) -> f64 {
    bytes as f64 / score.seconds / 1e6
}
