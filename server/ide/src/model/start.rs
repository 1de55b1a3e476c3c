//! Chooses the start symbol.

use leftmost_grammar::{Grammar, Nonterminal, reachable_from};
use leftmost_syntax::{Declaration, Span};

use super::Symbols;
use crate::Settings;

/// The start symbols that the settings or the file ask for, and the first of them that has no rule.
pub(super) fn asked<'a>(
    settings: &Settings,
    declarations: impl Iterator<Item = (u32, &'a Declaration)>,
    symbols: &Symbols,
) -> (Vec<Nonterminal>, Option<(String, Option<Span>)>) {
    let declared = declarations.filter_map(|(offset, declaration)| match declaration {
        Declaration::Start(name) => Some((name.key.as_str(), Some(name.span.shifted(offset)))),
        _ => None,
    });
    let names: Vec<(&str, Option<Span>)> = match &settings.start {
        Some(name) => vec![(name.trim_start_matches('<').trim_end_matches('>'), None)],
        None => declared.collect(),
    };
    let missing = names.iter().find(|(name, _)| symbols.rule_named(name).is_none());
    let rules = names.iter().filter_map(|(name, _)| symbols.rule_named(name)).collect();
    (rules, missing.map(|&(name, span)| (name.to_owned(), span)))
}

pub(super) fn choose(grammar: &Grammar, asked: Vec<Nonterminal>, symbols: &Symbols) -> Vec<Nonterminal> {
    let Some(first) = grammar.rules().next().filter(|_| asked.is_empty()) else { return asked };
    let conventional = symbols.rule_named("S").filter(|&s| s != first && !reachable_from(grammar, &[first])[s.index()]);
    vec![conventional.unwrap_or(first)]
}
