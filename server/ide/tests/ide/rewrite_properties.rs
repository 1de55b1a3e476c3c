//! Each rewrite, through the real text edit, on random grammars in every notation.

use fastrand::Rng;
use leftmost_ide::rewrite::{Rewrite, rewrite};
use leftmost_ide::{Analysis, apply_edits};

use crate::random::{RandomGrammar, Style};
use crate::support::Fixture;

const BOUND: usize = 4;

fn seeds() -> u64 {
    std::env::var("LEFTMOST_SEEDS").map_or(2000, |count| count.parse().unwrap())
}

/// The language and the comments stay, the goal is reached, and a second run changes nothing.
fn check(rewrites: &[Rewrite], reached: impl Fn(Analysis) -> bool) {
    let mut changed = 0;
    for seed in 0..seeds() {
        let mut rng = Rng::with_seed(seed);
        let style = Style::ALL[seed as usize % Style::ALL.len()];
        let grammar = RandomGrammar::new(&mut rng, style.has_groups());
        let before = grammar.fixture(style, &mut rng);
        let outcome = rewrite(before.analysis(), rewrites);
        let name = before.db.path(before.file).to_str().unwrap();
        let after = Fixture::named(name, &apply_edits(before.text(), &outcome.edits));
        let context = format!("seed {seed}:\n{}\nbecame\n{}\n{:?}", before.text(), after.text(), outcome.refusals);
        changed += u64::from(!outcome.edits.is_empty());
        assert!(!after.codes().contains(&"syntax-error"), "{context}");
        assert_eq!(RandomGrammar::read_from(after.analysis()).language(BOUND), grammar.language(BOUND), "{context}");
        for note in before.text().split_whitespace().filter(|word| word.starts_with("note")) {
            assert_eq!(after.text().matches(note).count(), 1, "{note} in {context}");
        }
        // Only a rule that derives nothing is an excuse.
        let is_excused = !before.analysis().faults().unproductive.is_empty() && !outcome.refusals.is_empty();
        assert!(is_excused || reached(after.analysis()), "goal missed, {context}");
        assert!(outcome.refusals.iter().all(|refusal| !refusal.reason.contains("read back")), "{context}");
        let again = rewrite(after.analysis(), rewrites).edits;
        assert!(again.is_empty(), "a second run gives\n{}\n{context}", apply_edits(after.text(), &again));
    }
    assert!(changed > seeds() / 20, "only {changed} grammars were rewritten");
}

fn has_no_left_recursion(analysis: Analysis) -> bool {
    analysis.faults().recursion.groups().is_empty()
}

fn has_no_common_prefix(analysis: Analysis) -> bool {
    let grammar = analysis.grammar;
    grammar.nonterminals().all(|decision| {
        let leads: Vec<_> = grammar
            .alternatives(decision)
            .iter()
            .filter_map(|&each| grammar.body(each).first())
            .filter(|lead| lead.nonterminal().is_none_or(|used| grammar.is_rule(used)))
            .collect();
        // `x+` is lowered to `x x*`, which is no written prefix.
        analysis.model.notation.has_groups() && analysis.tree.text.contains('+')
            || leads.iter().enumerate().all(|(index, lead)| !leads[..index].contains(lead))
    })
}

#[test]
fn removing_left_recursion() {
    check(&[Rewrite::LeftRecursion(None)], has_no_left_recursion);
}

#[test]
fn left_factoring() {
    check(&[Rewrite::LeftFactor(None)], has_no_common_prefix);
}
