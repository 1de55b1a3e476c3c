//! The start symbol of a file that names none, as its reader would find it.

use std::cmp::Reverse;
use std::sync::LazyLock;

use leftmost_grammar::graph::{Components, Graph};
use leftmost_grammar::{Grammar, Nonterminal, reachable_from};
use rustc_hash::FxHashSet;

/// What people call the rule for a whole input, in lower case and without joints.
const USUAL_NAMES: &str = "s start program prog programa programme programm programma root file source sourcefile \
                           compilationunit translationunit module script document goal main top toplevel input grammar 程序";

/// Names of a whole input in some grammars, and of a part of one in others.
const WIDE_NAMES: &str =
    "line lines sentence query code unit spec specification syntax axiom axioma inicio stmts statements json";

/// Of rules that use one another, people think of one with such a name as the top. The later, the likelier.
const TOPS_OF_CIRCLES: &str = "formula exp expr expression stmt statement instruction sentencia comando stmts statements \
                               instructions sentencias comandos stmtlist statementlist lines";

/// Each costs a walk over the grammar.
const MAX_CANDIDATES: usize = 24;

fn has_usual_name(grammar: &Grammar, rule: Nonterminal) -> bool {
    static KNOWN: LazyLock<FxHashSet<&str>> = LazyLock::new(|| USUAL_NAMES.split_whitespace().collect());
    KNOWN.contains(plain_name(grammar, rule).as_str())
}

fn plain_name(grammar: &Grammar, rule: Nonterminal) -> String {
    grammar.rule_name(rule).to_lowercase().replace(['_', '-', ' ', '\''], "")
}

fn has_wide_name(grammar: &Grammar, rule: Nonterminal) -> bool {
    let name = plain_name(grammar, rule);
    WIDE_NAMES.split_whitespace().any(|wide| wide == name) || name.ends_with("program") || name.ends_with("file")
}

fn rank_as_top(grammar: &Grammar, rule: Nonterminal) -> (bool, Option<usize>) {
    let name = plain_name(grammar, rule);
    (has_usual_name(grammar, rule), TOPS_OF_CIRCLES.split_whitespace().position(|top| top == name))
}

struct Reach {
    rule: Nonterminal,
    reached: Vec<bool>,
    count: usize,
}

impl Reach {
    fn of(grammar: &Grammar, rule: Nonterminal) -> Reach {
        let reached = reachable_from(grammar, &[rule]);
        Reach { rule, count: reached[..grammar.rules().len()].iter().filter(|&&it| it).count(), reached }
    }
}

/// The rules that no other uses. Of rules that use only one another, the first stands for them all.
pub(super) fn entry_points(grammar: &Grammar) -> Vec<Nonterminal> {
    unused_among(uses(grammar), grammar.rules())
}

/// Which nonterminal uses which, and the circles that this makes.
struct Uses {
    edges: Vec<(u32, u32)>,
    components: Components,
}

fn uses(grammar: &Grammar) -> Uses {
    let edges =
        grammar.productions().flat_map(|each| grammar.uses(each).map(move |used| (grammar.head(each).0, used.0)));
    let edges: Vec<(u32, u32)> = edges.collect();
    let components = Components::new(&Graph::grouped(grammar.nonterminals().len(), &edges));
    Uses { edges, components }
}

fn unused_among(Uses { edges, components }: Uses, rules: impl Iterator<Item = Nonterminal>) -> Vec<Nonterminal> {
    let mut is_entered = vec![false; components.members.iter().len()];
    for (from, to) in edges.into_iter().map(|(from, to)| (components.of[from as usize], components.of[to as usize])) {
        is_entered[to as usize] |= from != to;
    }
    rules.filter(|rule| !std::mem::replace(&mut is_entered[components.of[rule.index()] as usize], true)).collect()
}

/// The entry point that reaches most, where the name of a whole input counts double.
fn widest(grammar: &Grammar, entries: &[Nonterminal]) -> Option<Reach> {
    let is_near_end = |at: usize| at.min(entries.len() - 1 - at) < MAX_CANDIDATES / 2;
    let candidates = entries.iter().enumerate().filter(|&(at, &rule)| is_near_end(at) || has_usual_name(grammar, rule));
    let reaches = Vec::from_iter(candidates.take(2 * MAX_CANDIDATES).map(|(_, &rule)| Reach::of(grammar, rule)));
    let is_named = |rule| has_usual_name(grammar, rule) || has_wide_name(grammar, rule);
    reaches.into_iter().rev().max_by_key(|reach| reach.count * (1 + usize::from(is_named(reach.rule))))
}

pub(super) fn entry_points_widest_first(grammar: &Grammar) -> Vec<Nonterminal> {
    let mut rules = Vec::from_iter(grammar.rules());
    // The first rule of the file stays the top of its circle.
    rules.get_mut(1..).unwrap_or_default().sort_by_cached_key(|&rule| Reverse(rank_as_top(grammar, rule)));
    let mut entries = unused_among(uses(grammar), rules.into_iter());
    entries.sort_unstable();
    let widest = widest(grammar, &entries).map(|reach| reach.rule);
    entries.sort_by_key(|&rule| Some(rule) != widest);
    entries
}

/// Whether the rules that lead back to themselves mostly use later rules.
fn has_circles_from_top_down(grammar: &Grammar, Uses { edges, components }: &Uses) -> bool {
    let is_rule = |at: u32| (at as usize) < grammar.rules().len();
    let circles = edges.iter().filter(|&&(from, to)| components.of[from as usize] == components.of[to as usize]);
    let steps = circles.filter(|&&(from, to)| is_rule(from) && is_rule(to)).map(|(from, to)| to.cmp(from) as i64);
    steps.sum::<i64>() > 1
}

/// The entry points of a file that does not begin at its top. Where no name says which rule of a circle is the top, the
/// order in which they use one another does.
fn tops(grammar: &Grammar) -> Vec<Nonterminal> {
    let mut rules = Vec::from_iter(grammar.rules());
    let uses = uses(grammar);
    let direction = if has_circles_from_top_down(grammar, &uses) { -1 } else { 1 };
    rules.sort_by_cached_key(|&rule| (rank_as_top(grammar, rule), direction * i64::from(rule.0)));
    let mut tops = unused_among(uses, rules.into_iter().rev());
    tops.sort_unstable();
    tops
}

/// Whether nothing uses the rule only because of a slip in its name, or in the name by which it is used.
fn is_misspelled(grammar: &Grammar, rule: Nonterminal) -> bool {
    let name = grammar.rule_name(rule);
    let is_near = |other: &str| other.len().abs_diff(name.len()) < 2 && strsim::osa_distance(name, other) == 1;
    name.len() > 4
        && grammar.terminals().any(|token| is_near(&grammar.terminal_name(token).replace(['<', '>'], "")))
        && !has_usual_name(grammar, rule)
}

/// Then the first rule is first only by its name.
fn is_alphabetical(grammar: &Grammar) -> bool {
    const COMPARED: usize = 10;
    let names = Vec::from_iter(grammar.rules().take(COMPARED).map(|rule| plain_name(grammar, rule)));
    names.len() == COMPARED && names.is_sorted() && names.iter().all(|name| name.len() > 2)
}

/// The first rule or `S`, unless the file is plainly built on top of that. Also says whether it is such a guess.
pub(super) fn start(grammar: &Grammar, first: Nonterminal, s: Option<Nonterminal>) -> (Nonterminal, bool) {
    let mut usual = Reach::of(grammar, first);
    if let Some(s) = s.filter(|s| !usual.reached[s.index()]) {
        usual = Reach::of(grammar, s);
    }
    let total = grammar.rules().len();
    if is_alphabetical(grammar)
        && !has_usual_name(grammar, first)
        && let Some(best) = widest(grammar, &tops(grammar)).filter(|best| {
            rank_as_top(grammar, best.rule) > rank_as_top(grammar, usual.rule) && best.count >= usual.count
        })
    {
        return (best.rule, true);
    }
    let mut unreached = grammar.rules().filter(|rule| !usual.reached[rule.index()]);
    let is_nearly_all = total - usual.count < 3 && usual.count * 2 > total && usual.rule == first;
    if usual.count == total
        || is_nearly_all && !unreached.any(|rule| has_usual_name(grammar, rule) || has_wide_name(grammar, rule))
    {
        return (usual.rule, false);
    }
    // An exercise has useless rules on purpose, and names such as `A`, `B'` or `rule2`.
    let stem =
        |rule: Nonterminal| grammar.rule_name(rule).trim_end_matches(|c: char| c.is_ascii_digit() || "_ '".contains(c));
    let is_label = |&rule: &Nonterminal| stem(rule).len() == 1 || stem(rule) == stem(first);
    let is_exercise = grammar.rules().filter(is_label).count() * 3 > total * 2;
    // The keyword of `PROGRAM -> 'program'` is no start, whatever its name.
    let is_token = usual.count == 1
        && total > 3
        && grammar
            .productions()
            .any(|each| grammar.head(each) != first && grammar.uses(each).any(|used| used == first));
    let is_named = usual.rule == first && has_usual_name(grammar, first) && !is_token;
    let Some(best) = (!is_exercise && !is_named).then(|| widest(grammar, &tops(grammar))).flatten() else {
        return (usual.rule, false);
    };
    let is_above = best.reached[usual.rule.index()] && best.count > usual.count;
    let is_better = best.count >= usual.count * 2 && (best.count * 2 > total || best.count > usual.count + 2)
        || is_above
            && (best.count > usual.count + 2 || usual.rule != first || is_token || has_wide_name(grammar, best.rule))
        || has_usual_name(grammar, best.rule) && !has_usual_name(grammar, usual.rule) && best.count > usual.count;
    if is_better && !is_misspelled(grammar, best.rule) { (best.rule, true) } else { (usual.rule, false) }
}
