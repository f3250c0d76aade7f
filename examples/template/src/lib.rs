//! A small template language. Its grammar shows the contextual lexer, `until` and `%glue`.

hop_runtime::hop_mod!(pub template);

/// Part of a page or of a string.
#[derive(Debug, PartialEq, Eq)]
pub enum Part<'a> {
    /// Text as it stands.
    Text(&'a str),
    /// `{{ value }}`, or in a string `${value}`.
    Value(Expr<'a>),
    /// `{% if test %} ... {% else %} ... {% end %}`
    If(Expr<'a>, Vec<Self>, Vec<Self>),
    /// `{% for name in list %} ... {% end %}`
    For(&'a str, Expr<'a>, Vec<Self>),
}

/// Code. Its value is a list of texts, which is true if it has any.
#[derive(Debug, PartialEq, Eq)]
pub enum Expr<'a> {
    /// `name`
    Variable(&'a str),
    /// `"text ${code}"`
    String(Vec<Part<'a>>),
    /// `[a, b]`
    List(Vec<Self>),
    /// `value | name`
    Filter(Box<Self>, &'a str),
    /// `a == b`
    Equal(Box<Self>, Box<Self>),
    /// `not a`
    Not(Box<Self>),
}

/// Names with their texts. A later one hides an earlier.
pub type Variables<'a> = Vec<(&'a str, String)>;

/// The text of `parts`, or a message that names an unknown filter.
pub fn render<'a>(parts: &[Part<'a>], variables: &mut Variables<'a>) -> Result<String, String> {
    let mut out = String::new();
    for part in parts {
        match part {
            Part::Text(text) => out += text,
            Part::Value(value) => out += &evaluate(value, variables)?.join(", "),
            Part::If(test, yes, no) => {
                let is_true = !evaluate(test, variables)?.is_empty();
                out += &render(if is_true { yes } else { no }, variables)?;
            }
            Part::For(name, list, body) => {
                for item in evaluate(list, variables)? {
                    variables.push((name, item));
                    out += &render(body, variables)?;
                    variables.pop();
                }
            }
        }
    }
    Ok(out)
}

fn evaluate<'a>(expr: &Expr<'a>, variables: &mut Variables<'a>) -> Result<Vec<String>, String> {
    let truth = |is_true: bool| Vec::from_iter(is_true.then(|| "true".to_owned()));
    Ok(match expr {
        Expr::Variable(name) => {
            let variable = variables.iter().rfind(|(known, _)| known == name);
            Vec::from_iter(variable.map(|(_, text)| text.clone()))
        }
        Expr::String(parts) => vec![render(parts, variables)?],
        Expr::List(items) => {
            let items = items.iter().map(|item| evaluate(item, variables));
            items.collect::<Result<Vec<_>, _>>()?.concat()
        }
        Expr::Filter(value, name) => {
            let filter = match *name {
                "upper" => str::to_uppercase,
                "lower" => str::to_lowercase,
                _ => return Err(format!("there is no filter `{name}`")),
            };
            Vec::from_iter(evaluate(value, variables)?.iter().map(|text| filter(text)))
        }
        Expr::Equal(a, b) => truth(evaluate(a, variables)? == evaluate(b, variables)?),
        Expr::Not(operand) => truth(evaluate(operand, variables)?.is_empty()),
    })
}
