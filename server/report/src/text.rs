//! Names, tokens and messages as they are shown.

use leftmost_grammar::{Nonterminal, Terminal};
use leftmost_ide::Analysis;
use maud::{Markup, html};

const MAX_NAME_CHARS: usize = 48;
/// How many tokens of a set are in sight, and how many more unfold.
const TOKENS_SHOWN: usize = 8;
const TOKENS_FOLDED: usize = 60;

/// At most `limit` characters, all of them visible.
pub fn clipped(text: &str, limit: usize) -> String {
    let mut shown = String::new();
    for (index, c) in text.chars().enumerate() {
        match c {
            _ if index == limit => return shown + "…",
            _ if c.is_control() => shown.extend(c.escape_default()),
            _ => shown.push(c),
        }
    }
    shown
}

pub fn name(text: &str) -> String {
    clipped(text, MAX_NAME_CHARS)
}

/// A message, with what it has in backticks set as code.
pub fn prose(message: &str) -> Markup {
    // A backtick of the grammar's own would pair with the wrong one.
    if message.matches('`').count() % 2 == 1 || message.contains("``") {
        return html! { (message) };
    }
    html! {
        @for (index, part) in message.split('`').enumerate() {
            @if index % 2 == 1 { code { (part) } } @else { (part) }
        }
    }
}

pub fn line_of(text: &str, offset: u32) -> usize {
    1 + line_breaks(&text[..offset as usize])
}

pub fn line_breaks(text: &str) -> usize {
    text.matches('\n').count() + text.matches('\r').count() - text.matches("\r\n").count()
}

pub fn rule_address(rule: Nonterminal) -> String {
    format!("#rule-{}", rule.0)
}

/// A rule's name or a group's text, leading to the rule's source.
pub fn rule_link(analysis: Analysis, nonterminal: Nonterminal) -> Markup {
    let text = analysis.nonterminal_text(nonterminal);
    html! { a.rule href=(rule_address(analysis.grammar.owner(nonterminal))) { (clipped(&text, 64)) } }
}

pub fn token_name(analysis: Analysis, token: Terminal) -> String {
    name(analysis.grammar.terminal_name(token))
}

pub fn token(analysis: Analysis, token: Terminal) -> Markup {
    html! { kbd { (token_name(analysis, token)) } }
}

/// A set, with most of a large one folded away.
pub fn token_set(analysis: Analysis, tokens: impl Iterator<Item = Terminal>) -> Markup {
    let tokens: Vec<Terminal> = tokens.collect();
    let shown = if tokens.len() <= 3 * TOKENS_SHOWN { tokens.len() } else { TOKENS_SHOWN };
    let (shown, folded) = tokens.split_at(shown);
    html! {
        @if tokens.is_empty() { span.faint { "∅" } }
        @for &each in shown { (token(analysis, each)) " " }
        @if !folded.is_empty() {
            details {
                summary { (folded.len()) " more" }
                code { @for &each in folded.iter().take(TOKENS_FOLDED) { (token_name(analysis, each)) " " } }
                @if folded.len() > TOKENS_FOLDED { "… " code { "leftmost analyze" } " lists them all." }
            }
        }
    }
}
