//! A draft as plain BNF, so that it can be analysed.

use super::{Draft, RuleId, Sequence, TermKind};
use crate::{Grammar, GrammarBuilder, Repeat, Role, Symbol};

impl Draft {
    /// Rules and terminals keep their numbers. A removed rule has no productions.
    pub fn to_grammar(&self) -> Grammar {
        let mut builder = GrammarBuilder::new(self.rules.iter().map(|rule| rule.name.clone()).collect());
        for name in &self.terminal_names[1..] {
            builder.terminal(name.clone());
        }
        for rule in self.rule_ids() {
            for alternative in self.alternatives(rule) {
                let body = lower(&mut builder, rule, alternative);
                builder.production(rule, body);
            }
        }
        builder.finish(|_| self.starts.clone())
    }
}

fn lower(builder: &mut GrammarBuilder, owner: RuleId, sequence: &Sequence) -> Vec<Symbol> {
    let mut body = Vec::new();
    for term in &sequence.terms {
        match &term.kind {
            TermKind::Action(_) => {}
            TermKind::Terminal(terminal) => body.push(Symbol::Terminal(*terminal)),
            TermKind::Rule(rule) => body.push(Symbol::Nonterminal(*rule)),
            TermKind::AnyOf(tokens) => {
                let bodies = tokens.iter().map(|&token| vec![Symbol::Terminal(token)]).collect();
                body.push(helper(builder, owner, Role::AnyOf, bodies));
            }
            TermKind::Group(group) => {
                let bodies = group.alternatives.iter().map(|inner| lower(builder, owner, inner)).collect();
                let role = match group.repeat {
                    Repeat::Once | Repeat::OneOrMore => Role::Group,
                    Repeat::Optional => Role::Option,
                    Repeat::ZeroOrMore => Role::Loop,
                };
                let symbol = helper(builder, owner, role, bodies);
                body.push(symbol);
                if group.repeat == Repeat::OneOrMore {
                    body.push(helper(builder, owner, Role::Loop, vec![vec![symbol]]));
                }
            }
        }
    }
    body
}

fn helper(builder: &mut GrammarBuilder, owner: RuleId, role: Role, bodies: Vec<Vec<Symbol>>) -> Symbol {
    let head = builder.helper(role, owner);
    for body in bodies {
        builder.production(head, body.into_iter().chain((role == Role::Loop).then_some(Symbol::Nonterminal(head))));
    }
    if matches!(role, Role::Option | Role::Loop) {
        builder.end_production(head);
    }
    Symbol::Nonterminal(head)
}
