//! Fresh names for new rules, in the file's own manner.

use leftmost_grammar::rewrite::{Draft, Purpose, RuleId};
use leftmost_syntax::Notation;
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::Analysis;

const MAX_PRIMES: usize = 3;

pub(super) fn name_new_rules(analysis: Analysis, draft: &mut Draft) {
    let Analysis { grammar, model, .. } = analysis;
    let names = || grammar.rules().map(|rule| grammar.rule_name(rule));
    let is_bnf = matches!(model.notation, Notation::Plain | Notation::Compact);
    let has_primes = is_bnf || names().any(|name| name.ends_with('\''));
    let is_camel = |name: &&SmolStr| {
        name.as_bytes().windows(2).any(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase())
    };
    let count = |joint: char| names().filter(|name| name.contains(joint)).count();
    let joint = [("_", count('_')), ("-", count('-')), ("", names().filter(is_camel).count())]
        .into_iter()
        .rev()
        .max_by_key(|&(_, count)| count);
    let joint = joint.map_or("_", |(joint, _)| joint);
    let mut taken: FxHashSet<String> = FxHashSet::default();
    let mut next_number: FxHashMap<String, usize> = FxHashMap::default();
    let new_rules: Vec<RuleId> = draft.rule_ids().filter(|&rule| draft.rule(rule).made_for.is_some()).collect();
    for rule in new_rules {
        let Some((owner, purpose)) = draft.rule(rule).made_for else { continue };
        let stem = grammar.rule_name(owner).trim_end_matches('\'');
        let is_letter = stem.chars().skip(1).all(|c| !c.is_alphabetic());
        let is_free = |name: &String| !model.symbols.is_taken(name) && !taken.contains(name);
        let takes_prime = has_primes && (is_letter || matches!(purpose, Purpose::Rest | Purpose::Tail));
        let mut primed = (1..=MAX_PRIMES).filter(|_| takes_prime).map(|count| format!("{stem}{}", "'".repeat(count)));
        let name = primed.find(is_free).unwrap_or_else(|| {
            // A letter with a number is still a short name, so a compact file stays compact.
            let base = if is_letter && is_bnf { format!("{stem}_") } else { join(stem, &words(draft, purpose), joint) };
            let number = next_number.entry(base.clone()).or_insert(1);
            loop {
                let name = if *number == 1 && !base.ends_with('_') { base.clone() } else { format!("{base}{number}") };
                *number += 1;
                if is_free(&name) {
                    break name;
                }
            }
        });
        draft.rule_mut(rule).name = name.as_str().into();
        taken.insert(name);
    }
}

fn words(draft: &Draft, purpose: Purpose) -> Vec<&str> {
    match purpose {
        Purpose::Rest => vec!["rest"],
        Purpose::Tail => vec!["tail"],
        Purpose::NonEmpty => vec!["nonempty"],
        Purpose::Base => vec!["base"],
        Purpose::After(rule) => vec!["after", draft.rule(draft.owner(rule)).name.trim_end_matches('\'')],
    }
}

fn join(stem: &str, words: &[&str], joint: &str) -> String {
    words.iter().fold(stem.to_owned(), |name, word| {
        let word = word.replace(' ', "_");
        let first = word.chars().next().map_or(0, char::len_utf8);
        if joint.is_empty() { name + &word[..first].to_uppercase() + &word[first..] } else { name + joint + &word }
    })
}
