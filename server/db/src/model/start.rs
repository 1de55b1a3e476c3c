//! Chooses the start symbol.

use leftmost_grammar::{Grammar, Nonterminal};
use leftmost_syntax::spec::Start;
use leftmost_syntax::{Declaration, Notation, Span};

use super::evident;
use super::symbols::Symbols;
use crate::files::Settings;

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

/// Also says whether the choice is a guess that the user should hear of.
pub(super) fn choose(
    grammar: &Grammar,
    asked: Vec<Nonterminal>,
    symbols: &Symbols,
    notation: Notation,
    named_in_prose: Option<&str>,
) -> (Vec<Nonterminal>, bool) {
    let Some(first) = grammar.rules().next().filter(|_| asked.is_empty()) else { return (asked, false) };
    let starts = match notation.start {
        Start::FirstRule => vec![first],
        Start::EveryUnused => evident::entry_points(grammar),
        Start::Named(name) if let Some(rule) = symbols.rule_named(name) => vec![rule],
        Start::Named(_) | Start::Widest => evident::entry_points_widest_first(grammar),
        Start::Evident if let Some(rule) = named_in_prose.and_then(|name| symbols.rule_named(name)) => {
            return (vec![rule], rule != first);
        }
        Start::Evident => {
            let (start, is_guess) = evident::start(grammar, first, symbols.rule_named("S"));
            return (vec![start], is_guess);
        }
    };
    (starts, false)
}
