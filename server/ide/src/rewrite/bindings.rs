//! How tightly each operator binds: as the file declares, as ANTLR 4 orders them, or as arithmetic usually has it.

use leftmost_grammar::rewrite::{Binding, Fixity, Grouping, Operator, RuleId};
use leftmost_grammar::{Symbol, Terminal};
use leftmost_syntax::{Alternative, Associativity, Declaration, Name, Notation};
use rustc_hash::FxHashMap;

use crate::model::Model;

/// Loosest first. A token's name stands for its usual literal.
const USUAL: [(&[&str], Grouping); 14] = [
    (&["=", ":=", "assign"], Grouping::Right),
    (&["?"], Grouping::Right),
    (&["||", "or", "∨"], Grouping::Left),
    (&["&&", "and", "∧"], Grouping::Left),
    (&["not", "¬"], Grouping::Right),
    (&["|"], Grouping::Left),
    (&["&"], Grouping::Left),
    (&["==", "!=", "<>", "≠", "eq", "ne"], Grouping::Left),
    (&["<", ">", "<=", ">=", "≤", "≥", "lt", "gt", "le", "ge"], Grouping::Left),
    (&["<<", ">>"], Grouping::Left),
    (&["+", "-", "−", "–", "plus", "minus", "add", "sub"], Grouping::Left),
    (
        &["*", "/", "%", "×", "÷", "∗", "·", "div", "mod", "times", "mul", "mult", "star", "slash", "divide"],
        Grouping::Left,
    ),
    (&["!", "~"], Grouping::Right),
    (&["^", "**", "↑", "pow", "power"], Grouping::Right),
];
const USUAL_SIGN_LEVEL: u32 = 12;

pub(crate) struct Bindings<'a> {
    model: &'a Model,
    declared: FxHashMap<Terminal, (u32, Associativity)>,
}

impl<'a> Bindings<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut bindings = Bindings { model, declared: FxHashMap::default() };
        for ((_, declaration), level) in model.sources[0].tree.declarations().zip(1..) {
            if let Declaration::Precedence(associativity, names) = declaration {
                let tokens: Vec<Terminal> = names.iter().filter_map(|name| bindings.token(name)).collect();
                bindings.declared.extend(tokens.into_iter().map(|token| (token, (level, *associativity))));
            }
        }
        bindings
    }

    fn token(&self, name: &Name) -> Option<Terminal> {
        if let Symbol::Terminal(token) = self.model.symbols.resolve(name)? { Some(token) } else { None }
    }

    pub fn are_stated(&self) -> bool {
        self.model.notation == Notation::Antlr4 || !self.declared.is_empty()
    }

    /// Whether layering the rule would use a `%nonassoc`, which forbids sentences that its rules allow.
    pub fn narrow(&self, rule: RuleId) -> bool {
        let grammar = &self.model.grammar;
        let is_nonassoc = |symbol: &Symbol| matches!(symbol, Symbol::Terminal(token) if self.declared.get(token).is_some_and(|(_, how)| *how == Associativity::None));
        let itself = Some(&Symbol::Nonterminal(rule));
        let bodies = grammar.alternatives(rule).iter().map(|&each| grammar.body(each));
        bodies.filter(|body| body.len() > 2 && body.first() == itself && body.last() == itself).any(|body| {
            let inner = body[1]
                .nonterminal()
                .filter(|&inner| inner != rule)
                .into_iter()
                .flat_map(|inner| grammar.alternatives(inner));
            body.iter().chain(inner.flat_map(|&each| grammar.body(each))).any(is_nonassoc)
        })
    }

    pub fn stated(&self, rule: RuleId, written: Option<&Alternative>, operator: &Operator) -> Option<Binding> {
        if self.model.notation == Notation::Antlr4 {
            let is_right =
                written.and_then(|written| written.extras.as_ref()).is_some_and(|extras| extras.right_associative);
            let level = self.model.grammar.alternatives(rule).len().saturating_sub(operator.position) as u32;
            return Some(Binding { level, grouping: if is_right { Grouping::Right } else { Grouping::Left } });
        }
        let marker = written.and_then(Alternative::precedence).and_then(|name| self.token(name));
        let &(level, associativity) =
            operator.tokens.iter().chain(&marker).rev().find_map(|token| self.declared.get(token))?;
        let grouping = match associativity {
            Associativity::Left => Grouping::Left,
            Associativity::Right => Grouping::Right,
            Associativity::None => Grouping::Never,
            Associativity::Unstated => (operator.fixity != Fixity::Infix).then_some(Grouping::Left)?,
        };
        Some(Binding { level, grouping })
    }

    pub fn usual(&self, operator: &Operator) -> Option<Binding> {
        let info = self.model.symbols.terminal(*operator.tokens.first()?);
        let spelling = info.literal.as_ref().unwrap_or(&info.name.key).to_lowercase();
        let (&(_, grouping), level) =
            USUAL.iter().zip(0..).find(|((spellings, _), _)| spellings.contains(&spelling.as_str()))?;
        match operator.fixity {
            Fixity::Infix => Some(Binding { level, grouping }),
            Fixity::Prefix if matches!(spelling.as_str(), "not" | "¬") => Some(Binding { level, grouping }),
            Fixity::Prefix => Some(Binding { level: USUAL_SIGN_LEVEL, grouping: Grouping::Right }),
            Fixity::Postfix => None,
        }
    }
}
