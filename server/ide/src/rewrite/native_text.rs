//! A grammar of any notation as native text: its rules with their comments, and nothing of its actions.

use leftmost_grammar::rewrite::{Draft, RuleId, Sequence, Term, TermKind};
use leftmost_grammar::{Repeat, Terminal};
use leftmost_syntax::Form;
use leftmost_syntax::native::{is_empty_word, is_plain_name, quote};
use rustc_hash::FxHashSet;

use super::lift::lift;
use crate::Analysis;

const MAX_LINE_CHARS: usize = 100;

pub(super) fn print(analysis: Analysis) -> String {
    let Analysis { grammar, model, .. } = analysis;
    let draft = lift(model, analysis.sets).draft;
    // The native notation has one name space where the others have two, so spellings are made distinct.
    let mut taken = FxHashSet::default();
    let mut distinct = |wanted: String| {
        let numbered = (1..).map(|number| if number == 1 { wanted.clone() } else { format!("{wanted}_{number}") });
        numbered.into_iter().find(|name| !is_empty_word(name) && taken.insert(name.clone())).unwrap_or_default()
    };
    let plain = |name: &str| name.chars().map(|c| if c.is_alphanumeric() { c } else { '_' }).collect::<String>();
    let rules: Vec<String> = grammar.rules().map(|rule| distinct(plain(grammar.rule_name(rule)))).collect();
    let mut taken_by_tokens = FxHashSet::default();
    let mut spell = |terminal: Terminal| {
        let name = &model.symbols.terminal(terminal).name;
        let key = if terminal == Terminal::END { "EOF" } else { &name.key };
        let mut keys =
            (1..).map(|number| if number == 1 && !key.is_empty() { key.to_owned() } else { format!("{key}_{number}") });
        let key = keys.find(|key| taken_by_tokens.insert(key.clone())).unwrap_or_default();
        let is_bare = matches!(name.form, Form::Bare | Form::EndOfInput)
            && is_plain_name(&key)
            && !is_empty_word(&key)
            && !taken.contains(&key);
        if is_bare { key } else { quote(&key) }
    };
    let printer = Printer { draft: &draft, terminals: grammar.terminals().map(&mut spell).collect(), rules };
    let mut text = format!("%notation {}\n", if model.notation.has_groups() { "ebnf" } else { "plain" });
    text.extend(grammar.start().map(|start| format!("%start {}\n", printer.rules[start.index()])));
    for rule in grammar.rules() {
        text += "\n";
        text.extend(
            crate::hover::comment(analysis, rule)
                .iter()
                .flat_map(|comment| comment.lines())
                .map(|line| format!("// {line}\n")),
        );
        text += &printer.rule(rule, grammar.start() == Some(rule) && analysis.occurrences().of(rule).len() == 0);
    }
    text
}

struct Printer<'a> {
    draft: &'a Draft,
    rules: Vec<String>,
    terminals: Vec<String>,
}

impl Printer<'_> {
    fn rule(&self, rule: RuleId, is_outermost: bool) -> String {
        let name = &self.rules[rule.index()];
        let alternative = |each: &Sequence| {
            let mut terms: Vec<Term> = each.terms.iter().filter(|term| !term.is_action()).cloned().collect();
            // The end of input after the start symbol goes without saying.
            terms.pop_if(|last| is_outermost && last.kind == TermKind::Terminal(Terminal::END));
            self.sequence(&terms)
        };
        let alternatives: Vec<String> = self.draft.alternatives(rule).iter().map(alternative).collect();
        let width = alternatives.iter().map(|each| each.len() + 3).sum::<usize>() + name.len();
        let bar = if width > MAX_LINE_CHARS {
            format!("\n{}  | ", " ".repeat(name.chars().count()))
        } else {
            " | ".to_owned()
        };
        format!("{name} -> {} ;\n", alternatives.join(&bar))
    }

    fn sequence(&self, terms: &[Term]) -> String {
        let parts: Vec<String> = terms.iter().filter_map(|term| self.term(term)).collect();
        if parts.is_empty() { "ε".to_owned() } else { parts.join(" ") }
    }

    fn term(&self, term: &Term) -> Option<String> {
        let (inner, repeat): (Vec<String>, _) = match &term.kind {
            TermKind::Action(_) => return None,
            TermKind::Terminal(terminal) => return Some(self.terminals[terminal.index()].clone()),
            TermKind::Rule(rule) => return Some(self.rules[rule.index()].clone()),
            TermKind::AnyOf(tokens) => {
                (tokens.iter().map(|token| self.terminals[token.index()].clone()).collect(), Repeat::Once)
            }
            TermKind::Group(group) => {
                (group.alternatives.iter().map(|each| self.sequence(&each.terms)).collect(), group.repeat)
            }
        };
        let operator = match repeat {
            Repeat::Once => "",
            Repeat::Optional => "?",
            Repeat::ZeroOrMore => "*",
            Repeat::OneOrMore => "+",
        };
        Some(match &inner[..] {
            [atom] if !atom.contains([' ', '(']) && !atom.ends_with(['?', '*', '+']) => format!("{atom}{operator}"),
            _ => format!("({}){operator}", inner.join(" | ")),
        })
    }
}
