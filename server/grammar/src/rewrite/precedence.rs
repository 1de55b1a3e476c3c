//! Turns `E -> E + E | E * E | ( E ) | id` into one rule for each level of precedence.
//!
//! A loose prefix operator may stand as the last operand of a tight one, as in `a * not b`, and a loose postfix
//! operator as the first. The usual layering would lose those sentences, so each rule is also told how loose the
//! operators open at its two edges may be. Where unary operators bind tightest, this gives the textbook's rules.

use rustc_hash::FxHashMap;

use super::{Draft, PinKind, Purpose, Refusal, RuleId, Sequence, Term, TermKind};
use crate::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    /// `a < b < c` is no sentence.
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    /// Higher binds tighter.
    pub level: u32,
    pub grouping: Grouping,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Infix,
    Prefix,
    Postfix,
}

/// An alternative with its own rule at one end or both.
pub struct Operator<'a> {
    pub alternative: &'a Sequence,
    /// Its number among the rule's alternatives.
    pub position: usize,
    pub fixity: Fixity,
    /// The terminals beside the operands.
    pub tokens: Vec<Terminal>,
}

pub type Bindings<'a> = &'a dyn Fn(RuleId, &Operator) -> Option<Binding>;

fn last_symbol(alternative: &Sequence) -> Option<usize> {
    alternative.terms.iter().rposition(|term| !term.is_action())
}

fn fixity(rule: RuleId, alternative: &Sequence) -> Option<Fixity> {
    let last = last_symbol(alternative).filter(|&last| last > 0)?;
    match (alternative.leading_rule() == Some(rule), alternative.terms[last].as_rule() == Some(rule)) {
        (true, true) => Some(Fixity::Infix),
        (true, false) => Some(Fixity::Postfix),
        (false, true) => Some(Fixity::Prefix),
        (false, false) => None,
    }
}

fn has_infix_operator(rule: RuleId, alternatives: &[Sequence]) -> bool {
    alternatives.iter().any(|alternative| fixity(rule, alternative) == Some(Fixity::Infix))
}

/// Layers the `wanted` rules that have infix operators.
pub fn layer_operators(draft: &mut Draft, wanted: &dyn Fn(RuleId) -> bool, bindings: Bindings) -> Vec<Refusal> {
    let is_due = |&rule: &RuleId| {
        wanted(rule) && draft.owner(rule) == rule && has_infix_operator(rule, draft.alternatives(rule))
    };
    let rules: Vec<RuleId> = draft.rule_ids().filter(is_due).collect();
    rules.into_iter().filter_map(|rule| layer(draft, rule, bindings).err()).collect()
}

/// An operator's place in one order: a prefix operator sits just above or below the infix ones of its level.
struct Ranked {
    alternative: Sequence,
    fixity: Fixity,
    rank: u64,
    grouping: Grouping,
}

const TIGHTEST: u64 = u64::MAX - 1;

fn layer(draft: &mut Draft, rule: RuleId, bindings: Bindings) -> Result<(), Refusal> {
    let (mut operators, mut operands) = (Vec::new(), Vec::new());
    for (position, alternative) in draft.alternatives(rule).iter().enumerate() {
        match fixity(rule, alternative) {
            Some(fixity) => operators.extend(rank(
                draft,
                rule,
                Operator { alternative, position, fixity, tokens: Vec::new() },
                bindings,
            )?),
            None => operands.push(alternative.clone()),
        }
    }
    let pins: Vec<_> = draft
        .alternatives(rule)
        .iter()
        .filter_map(|each| each.origin)
        .filter_map(|origin| Some((origin, draft.pins.get(&origin)?.clone())))
        .collect();
    if let Some((_, pin)) = pins.iter().find(|(_, pin)| pin.kind == PinKind::Fixed) {
        return Err(draft.refuse(rule, &pin.reason));
    }
    // Every symbol keeps its position, so `$1` and `$3` stay right.
    pins.iter().for_each(|(origin, _)| _ = draft.pins.remove(origin));
    let result = draft.attempt(|draft| {
        Layers { rule, operators, operands, made: FxHashMap::default(), order: Vec::new() }.write(draft)
    });
    draft.pins.extend(pins.into_iter().filter(|(_, pin)| result.is_err() || pin.kind != PinKind::Precedence));
    result
}

/// In `E op E` the operator may be a choice of tokens. If their levels differ, each gets an alternative of its own.
fn rank(draft: &Draft, rule: RuleId, mut operator: Operator, bindings: Bindings) -> Result<Vec<Ranked>, Refusal> {
    let (alternative, fixity) = (operator.alternative, operator.fixity);
    let token = |term: &Term| if let TermKind::Terminal(token) = term.kind { Some(token) } else { None };
    operator.tokens = alternative.terms.iter().filter_map(token).collect();
    let middle = usize::from(fixity != Fixity::Prefix);
    let choice = match &alternative.terms[middle].kind {
        TermKind::Group(group) if group.repeat == crate::Repeat::Once => group.alternatives.clone(),
        TermKind::Rule(named) if *named != rule => draft.copy_of(*named).unwrap_or_default(),
        _ => Vec::new(),
    };
    let mut variants = vec![(alternative.clone(), bindings(rule, &operator))];
    if operator.tokens.is_empty()
        && !choice.is_empty()
        && choice.iter().all(|each| each.terms.len() == 1 && token(&each.terms[0]).is_some())
    {
        let binding = |each: &Sequence| {
            bindings(rule, &Operator { tokens: each.terms.iter().filter_map(token).collect(), ..operator })
        };
        let split: Vec<_> =
            choice.iter().map(|each| (alternative.spliced(middle, &each.terms), binding(each))).collect();
        if split.iter().all(|(_, binding)| *binding == split[0].1) {
            variants[0].1 = split[0].1
        } else {
            variants = split
        }
    }
    let ranked = variants.into_iter().map(|(alternative, binding)| {
        let rank = match (fixity, binding) {
            (Fixity::Infix, None) => {
                let name = |token: Terminal| format!("`{}`", draft.terminal_names[token.index()]);
                let what = alternative.terms.iter().find_map(token).map_or("one of its operators".to_owned(), name);
                return Err(Refusal {
                    kind: super::RefusalKind::Undeclared,
                    ..draft
                        .refuse(rule, &format!("has no declared precedence for {what}; `%left` or `%right` gives one"))
                });
            }
            // With no declaration Yacc shifts, which makes a prefix operator loosest and a postfix one tightest.
            (Fixity::Prefix, None) => 0,
            (Fixity::Postfix, None) => TIGHTEST,
            (Fixity::Infix, Some(binding)) => 8 * u64::from(binding.level) + 4,
            (Fixity::Prefix, Some(Binding { level, grouping })) => {
                8 * u64::from(level) + if grouping == Grouping::Right { 2 } else { 6 }
            }
            (Fixity::Postfix, Some(Binding { level, grouping })) => {
                8 * u64::from(level) + if grouping == Grouping::Right { 5 } else { 3 }
            }
        };
        Ok(Ranked { alternative, fixity, rank, grouping: binding.map_or(Grouping::Left, |binding| binding.grouping) })
    });
    ranked.collect()
}

/// The least ranks that an expression may have: for infix operators, and for those open at its left and right edges.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Layer {
    infix: u64,
    postfix: u64,
    prefix: u64,
}

struct Layers {
    rule: RuleId,
    operators: Vec<Ranked>,
    operands: Vec<Sequence>,
    made: FxHashMap<Layer, RuleId>,
    order: Vec<Layer>,
}

impl Layers {
    fn write(mut self, draft: &mut Draft) -> Result<(), Refusal> {
        if self.operands.is_empty() {
            return draft.set(self.rule, Vec::new());
        }
        self.reference(draft, Layer { infix: 0, postfix: 0, prefix: 0 });
        let mut bodies: Vec<Vec<Sequence>> = Vec::new();
        while let Some(&layer) = self.order.get(bodies.len()) {
            draft.check_room(self.rule, bodies.len() * (self.operators.len() + self.operands.len()))?;
            bodies.push(self.alternatives(draft, layer));
        }
        for (layer, body) in self.order.iter().zip(&bodies) {
            // Where a layer holds all of a smaller one, it names that one instead of repeating it.
            let is_inside = |(_, smaller): &(&Layer, &Vec<Sequence>)| {
                smaller.len() < body.len() && smaller.iter().all(|each| body.contains(each))
            };
            let alternatives =
                match self.order.iter().zip(&bodies).filter(is_inside).max_by_key(|(_, smaller)| smaller.len()) {
                    Some((inner, smaller)) => body
                        .iter()
                        .filter(|each| !smaller.contains(each))
                        .cloned()
                        .chain([Sequence::new([Term::rule(self.made[inner])])])
                        .collect(),
                    None => body.clone(),
                };
            draft.set(self.made[layer], alternatives)?;
        }
        Ok(())
    }

    fn reference(&mut self, draft: &mut Draft, least: Layer) -> Term {
        let next = |fixity, least: u64| {
            self.operators
                .iter()
                .filter(|each| each.fixity == fixity && each.rank >= least)
                .map(|each| each.rank)
                .min()
                .unwrap_or(u64::MAX)
        };
        let layer = Layer {
            infix: next(Fixity::Infix, least.infix),
            postfix: next(Fixity::Postfix, least.postfix),
            prefix: next(Fixity::Prefix, least.prefix),
        };
        Term::rule(*self.made.entry(layer).or_insert_with(|| {
            self.order.push(layer);
            if self.order.len() == 1 { self.rule } else { draft.add_rule(self.rule, Purpose::Level) }
        }))
    }

    fn alternatives(&mut self, draft: &mut Draft, layer: Layer) -> Vec<Sequence> {
        let has_infix = layer.infix < u64::MAX;
        let mut alternatives = Vec::new();
        for index in 0..self.operators.len() {
            let Ranked { fixity, rank, grouping, .. } = self.operators[index];
            let belongs = match fixity {
                Fixity::Infix => rank == layer.infix,
                Fixity::Prefix => !has_infix && rank >= layer.prefix,
                Fixity::Postfix => !has_infix && rank >= layer.postfix,
            };
            if !belongs {
                continue;
            }
            let unless = |side: Grouping| rank + u64::from(fixity == Fixity::Infix && grouping != side);
            let mut alternative = self.operators[index].alternative.clone();
            if fixity != Fixity::Prefix {
                alternative.terms[0] =
                    self.reference(draft, Layer { infix: unless(Grouping::Left), prefix: rank + 1, ..layer });
            }
            if let Some(last) = last_symbol(&alternative).filter(|_| fixity != Fixity::Postfix) {
                alternative.terms[last] =
                    self.reference(draft, Layer { infix: unless(Grouping::Right), postfix: rank + 1, ..layer });
            }
            alternatives.push(alternative);
        }
        match has_infix {
            true => {
                alternatives.push(Sequence::new([self.reference(draft, Layer { infix: layer.infix + 1, ..layer })]))
            }
            false => alternatives.extend(self.operands.iter().cloned()),
        }
        alternatives
    }
}
