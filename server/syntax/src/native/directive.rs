//! Directives: `%start`, `%token`, `%left` and the rest. Each takes one line.

use leftmost_grammar::Associativity;

use super::lexer::{Lexer, Raw};
use super::spelling::{self, is_quote, literal_len, punctuation_len};
use crate::convention::Convention;
use crate::declaration::{Declaration, Expectation, Pattern, Test, TokenDeclaration};
use crate::item::Item;
use crate::rule::{Form, Name};
use crate::scanner::{inside, is_newline, is_word, line_len, quoted_len, run};
use crate::span::Span;
use crate::target;
use crate::token::{Token, TokenKind};

/// Each directive, with how it is used.
pub const DIRECTIVES: [(&str, &str); 14] = [
    ("%start", "%start RULE"),
    ("%token", "%token NAME /regex/, or %token A B"),
    ("%skip", "%skip /regex/"),
    ("%left", "%left '+' '-'"),
    ("%right", "%right '^'"),
    ("%nonassoc", "%nonassoc '<' '>'"),
    ("%expect", "%expect 1, with the number of shift/reduce conflicts"),
    ("%expect-rr", "%expect-rr 1, with the number of reduce/reduce conflicts"),
    ("%target", "%target ll1, top-down, antlr3, antlr4, lr or general"),
    ("%notation", "%notation plain, compact, ebnf or w3c"),
    (
        "%conventions",
        "%conventions none, or some of comments heads prose patterns slashes lines leading-bars punctuation suffixes \
         slips names labels sets signs spare-bars",
    ),
    ("%epsilon", "%epsilon EMPTY '#'"),
    ("%accept", "%accept \"input\", or %accept files \"path\""),
    ("%reject", "%reject \"input\", or %reject files \"path\""),
];

pub(super) fn starts_directive(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('%') else { return false };
    rest.starts_with(|c: char| c.is_ascii_alphabetic()) && !matches!(&rest[..run(rest, is_word)], "empty" | "prec")
}

enum Argument {
    Name(Name),
    Pattern(Pattern),
}

pub(super) fn read(lexer: &mut Lexer) -> Item {
    let text = &lexer.scanner.text[lexer.start..];
    let mut item = Item::default();
    item.tokens.extend(lexer.tokens.iter().map(|space| Token { kind: TokenKind::Space, span: space.span }));
    let len =
        if lexer.rest().starts_with("%expect-rr") { "%expect-rr".len() } else { 1 + run(&lexer.rest()[1..], is_word) };
    let keyword = take(lexer, &mut item, TokenKind::Keyword, len);
    let directive = &text[keyword];
    let arguments = read_arguments(lexer, &mut item, directive);
    let whole = keyword.to(item.tokens.iter().rfind(|token| !token.kind.is_trivia()).map_or(keyword, |last| last.span));
    match DIRECTIVES.iter().find(|(name, _)| *name == directive) {
        Some((_, usage)) => match declarations(directive, arguments).filter(|found| !found.is_empty()) {
            Some(declarations) => item.declarations = declarations,
            None => item.error(whole, format!("`{directive}` is written as: {usage}")),
        },
        None => {
            let known = DIRECTIVES.map(|(name, _)| name).join(", ");
            item.error(keyword, format!("`{directive}` is not a directive. The directives are {known}."));
        }
    }
    item
}

fn take(lexer: &mut Lexer, item: &mut Item, kind: TokenKind, len: usize) -> Span {
    lexer.push(if kind.is_trivia() { Raw::Space } else { Raw::Word }, len);
    let span = lexer.tokens[lexer.tokens.len() - 1].span;
    item.tokens.push(Token { kind, span });
    span
}

fn read_arguments(lexer: &mut Lexer, item: &mut Item, directive: &str) -> Vec<Argument> {
    let text = &lexer.scanner.text[lexer.start..];
    let takes_operators = matches!(directive, "%left" | "%right" | "%nonassoc");
    let mut arguments = Vec::new();
    while !lexer.rest().is_empty() {
        let rest = lexer.rest();
        let (kind, len) = match rest.starts_with(is_quote) {
            true => literal_len(rest, true).map_or_else(|| (Raw::Unclosed, line_len(rest)), |len| (Raw::Literal, len)),
            false => lexer.peek(),
        };
        match kind {
            _ if kind.is_trivia() => {
                take(lexer, item, kind.plain_kind(), len);
                if rest.starts_with(is_newline) {
                    break;
                }
            }
            Raw::Word | Raw::Angled => {
                let len = if kind == Raw::Word { hyphenated_len(rest) } else { len };
                let kind = if matches!(
                    directive,
                    "%accept"
                        | "%reject"
                        | "%target"
                        | "%notation"
                        | "%conventions"
                        | "%epsilon"
                        | "%expect"
                        | "%expect-rr"
                ) {
                    TokenKind::Other
                } else {
                    TokenKind::Name
                };
                arguments.push(Argument::Name(spelling::name(text, take(lexer, item, kind, len))));
            }
            Raw::Literal => {
                arguments.push(Argument::Name(spelling::literal(
                    text,
                    take(lexer, item, TokenKind::Literal, len),
                    true,
                )));
            }
            Raw::Punct('/') if matches!(directive, "%token" | "%skip") => match regex_len(rest) {
                Some((body, len)) => {
                    let flags = &rest[body..len];
                    let regex = inside(&rest[..body]).replace("\\/", "/");
                    let regex = if flags.is_empty() { regex } else { format!("(?{flags}){regex}") };
                    arguments
                        .push(Argument::Pattern(Pattern { regex, span: take(lexer, item, TokenKind::Pattern, len) }));
                }
                None => {
                    let span = take(lexer, item, TokenKind::Error, line_len(rest));
                    item.error(span, "This pattern has no closing `/`.");
                }
            },
            Raw::Punct(';' | ',') if !takes_operators => _ = take(lexer, item, TokenKind::Other, len),
            Raw::Punct(_) | Raw::Bar if takes_operators || matches!(directive, "%token" | "%epsilon") => {
                let span = take(lexer, item, TokenKind::Punctuation, len.max(punctuation_len(rest, true)));
                arguments.push(Argument::Name(Name { key: text[span].into(), form: Form::Punctuation, span }));
            }
            Raw::Unclosed => {
                let span = take(lexer, item, TokenKind::Error, len);
                item.error(span, spelling::unclosed_message(rest));
            }
            _ => {
                let span = take(lexer, item, TokenKind::Error, len);
                item.error(span, format!("`{directive}` cannot take this."));
            }
        }
    }
    arguments
}

fn hyphenated_len(text: &str) -> usize {
    let mut len = spelling::word_len(text).max(text.chars().next().map_or(0, char::len_utf8));
    while let Some(more) = text[len..].strip_prefix('-').map(spelling::word_len).filter(|&more| more > 0) {
        len += 1 + more;
    }
    len
}

/// The lengths of `/regex/` without and with its flags. A slash inside a class does not end it.
fn regex_len(text: &str) -> Option<(usize, usize)> {
    let in_class = std::cell::Cell::new(false);
    let body = quoted_len(text, |c| {
        in_class.set(c == '[' || in_class.get() && c != ']');
        c == '/' && !in_class.get()
    });
    let body = body.or_else(|| quoted_len(text, |c| c == '/'))?;
    Some((body, body + run(&text[body..], |c| "imsx".contains(c))))
}

fn declarations(directive: &str, arguments: Vec<Argument>) -> Option<Vec<Declaration>> {
    let precedence = |associativity, arguments: Vec<Argument>| {
        let names = names(arguments).filter(|names| !names.is_empty())?;
        Some(vec![Declaration::Precedence(associativity, names)])
    };
    match directive {
        "%token" => tokens(arguments),
        "%left" => precedence(Associativity::Left, arguments),
        "%right" => precedence(Associativity::Right, arguments),
        "%nonassoc" => precedence(Associativity::None, arguments),
        "%conventions" => {
            let names = names(arguments).filter(|names| !names.is_empty())?;
            let named = names.iter().filter(|name| name.key != "none").map(|name| Convention::named(&name.key));
            Some(vec![Declaration::Conventions(named.collect::<Option<_>>()?)])
        }
        "%epsilon" => {
            let written =
                |name: Name| if name.form == Form::Angled { format!("<{}>", name.key).into() } else { name.key };
            Some(names(arguments)?.into_iter().map(written).map(Declaration::EmptyWord).collect())
        }
        "%skip" => {
            let skip = |argument| {
                if let Argument::Pattern(pattern) = argument { Some(Declaration::Skip(pattern)) } else { None }
            };
            arguments.into_iter().map(skip).collect()
        }
        "%accept" | "%reject" => {
            let accept = directive == "%accept";
            let mut inputs = names(arguments)?;
            let names_files = inputs.first().is_some_and(|first| first.form == Form::Bare && first.key == "files");
            let test = |input: Name| {
                (input.form == Form::Quoted).then_some(Declaration::Test(Test { accept, names_files, input }))
            };
            inputs.drain(usize::from(names_files)..).map(test).collect()
        }
        _ => {
            let [name] = <[Name; 1]>::try_from(names(arguments)?).ok()?;
            let word = name.key.to_ascii_lowercase();
            Some(vec![match directive {
                "%expect" | "%expect-rr" => Declaration::Expects(Expectation {
                    is_shift_reduce: directive == "%expect",
                    count: word.parse().ok()?,
                    span: name.span,
                }),
                "%target" => Declaration::Target(target::named(&word)?),
                "%notation" => Declaration::Notation(super::spec::style_named(&word)?.name, name.span),
                _ => Declaration::Start(Some(name).filter(|name| matches!(name.form, Form::Bare | Form::Angled))?),
            }])
        }
    }
}

fn names(arguments: Vec<Argument>) -> Option<Vec<Name>> {
    arguments.into_iter().map(|argument| if let Argument::Name(name) = argument { Some(name) } else { None }).collect()
}

fn tokens(arguments: Vec<Argument>) -> Option<Vec<Declaration>> {
    let mut tokens: Vec<TokenDeclaration> = Vec::new();
    let count = arguments.len();
    for argument in arguments {
        let last = tokens.last_mut().filter(|last| last.literal.is_none() && last.pattern.is_none());
        match (argument, last) {
            (Argument::Pattern(pattern), last) => last?.pattern = Some(pattern),
            // `%token PLUS '+'` names a literal; in a longer list a literal is a token of its own.
            (Argument::Name(literal), Some(last))
                if count == 2 && literal.form == Form::Quoted && last.name.form == Form::Bare =>
            {
                last.literal = Some(literal);
            }
            (Argument::Name(name), _) => tokens.push(TokenDeclaration::new(name)),
        }
    }
    Some(tokens.into_iter().map(Declaration::Token).collect())
}
