//! Makes a draft of a model's rules, in which every part remembers its text.

use leftmost_grammar::rewrite::{Draft, Origin, Pin, PinKind, Sequence, Term, TermKind};
use leftmost_grammar::{Sets, Symbol};
use leftmost_syntax::{Alternative, Declaration, Element, ElementKind, Notation, Span, Tie};
use rustc_hash::FxHashSet;

use super::layout::writes_brackets;
use crate::model::Model;

pub(super) struct Lifted {
    pub draft: Draft,
    /// The text of each origin, in the file itself.
    spans: Vec<Span>,
}

impl Lifted {
    pub fn span(&self, origin: Origin) -> Span {
        self.spans[origin.0 as usize]
    }
}

pub(super) fn lift(model: &Model, sets: &Sets) -> Lifted {
    let grammar = &model.grammar;
    let mut lifter = Lifter { model, spans: Vec::new(), text: "", offset: 0, is_local: true };
    let (mut typed, mut named_elsewhere) = (FxHashSet::default(), Vec::new());
    for item in &model.sources[0].tree.items {
        for declaration in &item.declarations {
            match declaration {
                Declaration::Mention(name) if item.rule.is_none() => typed.extend(model.symbols.rule_named(&name.key)),
                Declaration::Mention(name) | Declaration::Start(name) => {
                    named_elsewhere.extend(model.symbols.rule_named(&name.key))
                }
                _ => {}
            }
        }
    }
    let mut rules = Vec::new();
    let (mut rule_pins, mut alternative_pins) = (Vec::new(), Vec::new());
    for rule in grammar.rules() {
        let mut alternatives = Vec::new();
        for &definition in model.definitions(rule) {
            let (offset, node) = model.rule(definition);
            lifter.text = &model.sources[definition.source as usize].tree.text;
            (lifter.offset, lifter.is_local) = (offset, definition.is_own_text());
            rule_pins.extend(match node.tie {
                _ if definition.source == 0 && !lifter.is_local => Some((rule, "is made from a template".to_owned())),
                _ if !lifter.is_local => Some((rule, "is defined in another file".to_owned())),
                _ if model.item(definition).is_broken() => Some((rule, "has a syntax error".to_owned())),
                tie => tie.map(|tie| (rule, lifter.explain(tie))),
            });
            for alternative in &node.alternatives {
                let sequence = lifter.sequence(alternative);
                let precedence = alternative.precedence().map(|name| Tie { span: name.span, what: "a `%prec` with" });
                let kind = match alternative.tie() {
                    None => PinKind::Precedence,
                    // A new rule would need a `%type` of its own, and ANTLR's references go by name.
                    Some(tie) if tie.is_positional() && !model.notation.is_antlr() && !typed.contains(&rule) => {
                        PinKind::Positions
                    }
                    Some(_) => PinKind::Fixed,
                };
                let pin = alternative.tie().or(precedence).map(|tie| Pin { reason: lifter.explain(tie), kind });
                alternative_pins.extend(sequence.origin.zip(pin));
                alternatives.push(sequence);
            }
        }
        rules.push(alternatives);
    }
    let mut draft = Draft::new(grammar, sets, rules, model.notation.has_groups());
    draft.has_plus = !writes_brackets(&model.sources[0].tree);
    draft.pins.extend(alternative_pins);
    for (rule, pin) in rule_pins {
        draft.rule_mut(rule).pin = Some(pin);
    }
    // A Lark file with no `start` is a library: any rule may be imported.
    let is_library = model.notation == Notation::Lark && model.symbols.rule_named("start").is_none();
    for rule in grammar.rules() {
        draft.rule_mut(rule).is_foreign = !model.definitions(rule)[0].is_own_text();
        draft.rule_mut(rule).is_entry |= is_library;
    }
    named_elsewhere.into_iter().for_each(|rule| draft.rule_mut(rule).is_entry = true);
    Lifted { draft, spans: lifter.spans }
}

struct Lifter<'a> {
    model: &'a Model,
    spans: Vec<Span>,
    // The definition under way.
    text: &'a str,
    offset: u32,
    is_local: bool,
}

impl Lifter<'_> {
    fn explain(&self, tie: Tie) -> String {
        let text: String =
            self.text[tie.span.shifted(self.offset)].lines().next().unwrap_or_default().chars().take(40).collect();
        format!("has {} `{text}`, which the rewrite would break", tie.what)
    }

    fn origin(&mut self, span: Span) -> Option<Origin> {
        self.is_local.then(|| {
            self.spans.push(span.shifted(self.offset));
            Origin(self.spans.len() as u32 - 1)
        })
    }

    fn sequence(&mut self, alternative: &Alternative) -> Sequence {
        let origin = self.origin(alternative.span);
        Sequence { terms: alternative.elements.iter().filter_map(|element| self.term(element)).collect(), origin }
    }

    fn term(&mut self, element: &Element) -> Option<Term> {
        let symbols = &self.model.symbols;
        let kind = match &element.kind {
            ElementKind::Empty => return None,
            ElementKind::Action => TermKind::Action(self.text[element.span.shifted(self.offset)].into()),
            ElementKind::Symbol(name) => match symbols.resolve(name)? {
                Symbol::Terminal(terminal) => TermKind::Terminal(terminal),
                Symbol::Nonterminal(rule) => TermKind::Rule(rule),
            },
            ElementKind::AnyExcept(names) => {
                let excepted: Vec<Symbol> = names.iter().filter_map(|name| symbols.resolve(name)).collect();
                TermKind::AnyOf(symbols.all_except(&excepted).collect())
            }
            ElementKind::Group(group) => {
                let mut alternatives: Vec<_> = group.alternatives.iter().map(|inner| self.sequence(inner)).collect();
                if group.implied {
                    alternatives.iter_mut().for_each(|inner| inner.origin = None);
                    return Some(Term::group(alternatives, group.repeat));
                }
                Term::group(alternatives, group.repeat).kind
            }
        };
        Some(Term { kind, origin: self.origin(element.span) })
    }
}
