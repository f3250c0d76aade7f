//! The parser on the places where one token has several uses.

use example_c_like::ast::{Expr, Item, Stmt, Type};
use example_c_like::parse;

/// The one statement that `text` is.
fn stmt(text: &str) -> Stmt<'static> {
    let source = format!("void f() {{ {text} }}").leak();
    let Item::Function { mut body, .. } = parse(source).unwrap().remove(0) else {
        panic!("it is a function");
    };
    assert_eq!(body.len(), 1, "{text}");
    body.remove(0)
}

fn declared_type(text: &str) -> Type<'static> {
    match stmt(text) {
        Stmt::Variable(variable) => variable.head.ty,
        other => panic!("{other:?} declares nothing"),
    }
}

#[test]
fn angle_brackets_enclose_types_or_are_operators() {
    let plain = |name| Type::new(name, Vec::new());
    let of_b = Type::new("a", vec![plain("b")]);
    assert_eq!(declared_type("a < b > c;"), of_b);

    let shifted = Expr::binary(Expr::Name("b"), ">>", Expr::Name("c"));
    let compared = Expr::binary(Expr::Name("a"), "<", shifted);
    assert_eq!(stmt("a < b >> c;"), Stmt::Expr(compared));
}

#[test]
fn a_shift_token_closes_two_lists() {
    for (joined, apart) in [
        ("a<b<c>> x;", "a<b<c> > x;"),
        ("a<b, c<d, e<f>>> x;", "a<b, c<d, e<f> > > x;"),
        ("a<b<c<d<e>>>, f> x;", "a<b<c<d<e> > >, f> x;"),
    ] {
        assert_eq!(declared_type(joined), declared_type(apart));
    }
    assert!(parse("int x = a > > b;").is_err());
    assert!(parse("a<b>> x;").is_err());
}

#[test]
fn bars_enclose_parameters_or_are_operators() {
    let either = Expr::binary(Expr::Name("a"), "|", Expr::Name("b"));
    let closure = Expr::Closure(vec!["a", "b"], vec![Stmt::Return(Some(either))]);
    assert_eq!(stmt("|a, b| a | b;"), Stmt::Expr(closure));
    assert_eq!(stmt("|| a || b;"), stmt("| | { return a || b; };"));
    assert_eq!(stmt("a | |b| b | c;"), stmt("a | (|b| (b | c));"));
}

#[test]
fn an_else_belongs_to_the_nearest_if() {
    let inner = stmt("if (b) x; else y;");
    let outer = Stmt::If(Box::new((Expr::Name("a"), inner, None)));
    assert_eq!(stmt("if (a) if (b) x; else y;"), outer);
}

#[test]
fn a_while_begins_a_loop_or_ends_one() {
    let body = Stmt::While(Box::new((Expr::Name("a"), Stmt::Break)));
    let wanted = Stmt::DoWhile(Box::new((body, Expr::Name("b"))));
    assert_eq!(stmt("do while (a) break; while (b);"), wanted);
}

#[test]
fn a_colon_ends_a_label_or_parts_a_choice() {
    let choice = Expr::Choice(Box::new(["b", "c", "d"].map(Expr::Name)));
    let wanted = Stmt::Labelled("a", Box::new(Stmt::Expr(choice)));
    assert_eq!(stmt("a: b ? c : d;"), wanted);
    assert_eq!(stmt("a ? b : c ? d : e;"), stmt("a ? b : (c ? d : e);"));
}

#[test]
fn a_file_has_structs_functions_and_variables() {
    let source = r#"
        struct Pair<A, B> { A first; B second; } // A comment.
        A first<A, B>(Pair<A, B> pair) { return pair.first; }
        List<Text> names = ["a", /* and */ "\"b\""];
    "#;
    let items = parse(source).unwrap();
    let [
        Item::Struct { fields, .. },
        Item::Function { generics, .. },
        Item::Variable(names),
    ] = &items[..]
    else {
        panic!("{items:?}");
    };
    assert_eq!((fields.len(), &generics[..]), (2, &["A", "B"][..]));
    let strings = vec![Expr::String("a"), Expr::String(r#"\"b\""#)];
    assert_eq!(names.value, Some(Expr::List(strings)));
}

#[test]
fn errors_have_their_place() {
    let culprit = |source: &'static str| &source[parse(source).unwrap_err().span()];
    assert_eq!(culprit("bool b = 1 < 2 <= 3;"), "<=");
    assert_eq!(culprit("void f() { do x; return; }"), "return");
    let too_large = "int n = 99999999999999999999;";
    assert_eq!(culprit(too_large), "99999999999999999999");

    let deep = format!("int n = {}1;", "-".repeat(100_000));
    let message = parse(&deep).unwrap_err().to_string();
    assert!(message.contains("2000"), "{message}");
}
