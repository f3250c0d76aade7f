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

/// A figure, in bold if it misses its target.
pub fn judged(figure: String, is_met: bool) -> String {
    if is_met {
        figure
    } else {
        format!("**{figure}**")
    }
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
        header.extend(
            self.inputs
                .iter()
                .map(|input| input.0.clone())
                .chain(["target".to_owned()]),
        );
        let row = |(index, score): (usize, &Score)| {
            let mut row = vec![score.name.to_owned()];
            for (_, bytes, scores) in &self.inputs {
                let (speed, ratio) = (
                    speed(*bytes, &scores[index]),
                    scores[index].seconds / scores[0].seconds,
                );
                let ratio = judged(
                    format!("{ratio:.2}x"),
                    score.target.is_none_or(|target| ratio >= target),
                );
                let digits = usize::from(speed < 20.0);
                row.push(if index == 0 {
                    format!("{speed:.digits$}")
                } else {
                    format!("{speed:.digits$} ({ratio})")
                });
            }
            row.push(
                score
                    .target
                    .map_or(String::new(), |target| format!("{target}x")),
            );
            row
        };
        table(
            self.title,
            &header,
            &Vec::from_iter(self.inputs[0].2.iter().enumerate().map(row)),
        )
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
