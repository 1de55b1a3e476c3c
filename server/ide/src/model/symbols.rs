//! What each name in a grammar refers to.

use leftmost_grammar::{GrammarBuilder, Nonterminal, Symbol, Terminal};
use leftmost_syntax::native::{is_plain_name, quote};
use leftmost_syntax::{Form, Name, Notation, Pattern, TokenDeclaration};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Place;

#[derive(Clone, Debug)]
pub struct TerminalInfo {
    /// How the terminal is first written.
    pub name: Name,
    pub first_place: Place,
    pub declaration: Option<Place>,
    /// Declared, quoted somewhere, or punctuation: plainly meant as a terminal.
    pub is_intended: bool,
    /// The text that it matches, where its name is not that text.
    pub literal: Option<SmolStr>,
    pub pattern: Option<Pattern>,
    /// Only a part of other tokens, which the parser never sees.
    pub is_fragment: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Meanings {
    rule: Option<Nonterminal>,
    /// The rule is only ever headed `<name>`, so the bare word is free to be a terminal, as in `<if> ::= if …`.
    rule_is_angled: bool,
    terminal: Option<Terminal>,
}

#[derive(Debug)]
pub struct Symbols {
    notation: Notation,
    names: FxHashMap<SmolStr, Meanings>,
    /// Literals, in the notations where `a` and `'a'` differ.
    literals: FxHashMap<(Form, SmolStr), Terminal>,
    terminals: Vec<TerminalInfo>,
}

impl Symbols {
    pub(super) fn new(notation: Notation, capacity: usize) -> Self {
        let end = TerminalInfo::new(
            &Name { key: "$".into(), form: Form::EndOfInput, span: Default::default() },
            Place::default(),
        );
        let names = FxHashMap::with_capacity_and_hasher(capacity, Default::default());
        Symbols { notation, names, literals: FxHashMap::default(), terminals: vec![end] }
    }

    pub(super) fn without_terminals(&self) -> Self {
        let mut names = self.names.clone();
        names.retain(|_, meanings| {
            meanings.terminal = None;
            meanings.rule.is_some()
        });
        Symbols { names, ..Symbols::new(self.notation, 0) }
    }

    /// The rule that `name` heads. A new one takes the number `next`.
    pub(super) fn define_rule(&mut self, name: &Name, next: Nonterminal) -> Nonterminal {
        let meanings = self.names.entry(name.key.clone()).or_default();
        meanings.rule_is_angled = name.form == Form::Angled && (meanings.rule.is_none() || meanings.rule_is_angled);
        *meanings.rule.get_or_insert(next)
    }

    pub fn rule_named(&self, key: &str) -> Option<Nonterminal> {
        self.names.get(key)?.rule
    }

    pub fn is_taken(&self, key: &str) -> bool {
        self.names.contains_key(key)
    }

    pub fn terminal(&self, terminal: Terminal) -> &TerminalInfo {
        &self.terminals[terminal.index()]
    }

    /// What a wildcard matches: every token that the parser can be handed, but these.
    pub fn all_except(&self, excepted: &[Symbol]) -> impl Iterator<Item = Terminal> {
        let all = (1..self.terminals.len() as u32).map(Terminal);
        all.filter(|&terminal| !self.terminal(terminal).is_fragment && !excepted.contains(&Symbol::Terminal(terminal)))
    }

    fn is_literal(&self, name: &Name) -> bool {
        name.form == Form::Opaque || !self.notation.is_native() && name.form != Form::Bare
    }

    pub fn resolve(&self, name: &Name) -> Option<Symbol> {
        if name.form == Form::EndOfInput {
            return Some(Symbol::Terminal(Terminal::END));
        }
        if self.is_literal(name) {
            return self.literals.get(&(name.form, name.key.clone())).copied().map(Symbol::Terminal);
        }
        let meanings = self.names.get(&name.key)?;
        let names_rule = name.form == Form::Angled || name.form == Form::Bare && !meanings.rule_is_angled;
        meanings.rule.filter(|_| names_rule).map(Symbol::Nonterminal).or(meanings.terminal.map(Symbol::Terminal))
    }

    /// Resolves a name, making it a terminal if it is nothing yet.
    pub(super) fn intern(&mut self, builder: &mut GrammarBuilder, name: &Name, place: Place, written: &str) -> Symbol {
        let symbol = self.resolve(name).unwrap_or_else(|| {
            let terminal = builder.terminal(self.spelling(name, written));
            self.terminals.push(TerminalInfo::new(name, place));
            self.bind(name, terminal);
            Symbol::Terminal(terminal)
        });
        if let (Symbol::Terminal(terminal), Form::Quoted) = (symbol, name.form) {
            self.terminals[terminal.index()].is_intended = true;
        }
        symbol
    }

    fn bind(&mut self, name: &Name, terminal: Terminal) {
        if self.is_literal(name) {
            self.literals.entry((name.form, name.key.clone())).or_insert(terminal);
        } else {
            self.names.entry(name.key.clone()).or_default().terminal.get_or_insert(terminal);
        }
    }

    pub(super) fn declare(
        &mut self,
        builder: &mut GrammarBuilder,
        token: &TokenDeclaration,
        place: Place,
        written: &str,
    ) {
        if token.is_end_of_input {
            self.bind(&token.name, Terminal::END);
        }
        let Symbol::Terminal(terminal) = self.intern(builder, &token.name, place, written) else { return };
        if let Some(literal) = token.literal.as_ref().filter(|_| !token.is_fragment) {
            self.bind(literal, terminal);
        }
        let info = &mut self.terminals[terminal.index()];
        info.is_intended = true;
        info.is_fragment = token.is_fragment && (info.is_fragment || info.declaration.is_none());
        info.declaration.get_or_insert(place);
        info.literal = info
            .literal
            .take()
            .or_else(|| Some(token.literal.as_ref().filter(|literal| literal.form != Form::Opaque)?.key.clone()));
        info.pattern = info.pattern.take().or_else(|| token.pattern.clone());
    }

    /// As the file spells it, but never like a rule or the end of input, and with straight quotes.
    fn spelling(&self, name: &Name, written: &str) -> SmolStr {
        match name.form {
            Form::Bare if self.rule_named(&name.key).is_some() && is_plain_name(&name.key) => quote(&name.key).into(),
            Form::Punctuation if name.key == "$" => quote(&name.key).into(),
            Form::Quoted if written.starts_with(['‘', '’']) => quote(&name.key).into(),
            Form::Quoted if written.starts_with(['“', '”', '„']) => format!("\"{}\"", name.key).into(),
            // The argument of a template is met where the parameter is written.
            Form::Quoted if !written.starts_with(['\'', '"']) => format!("{:?}", name.key).into(),
            Form::Bare | Form::Opaque => name.key.clone(),
            _ => written.into(),
        }
    }
}

impl TerminalInfo {
    fn new(name: &Name, first_place: Place) -> Self {
        let is_intended = !matches!(name.form, Form::Bare | Form::Angled);
        TerminalInfo {
            name: name.clone(),
            first_place,
            declaration: None,
            is_intended,
            literal: None,
            pattern: None,
            is_fragment: false,
        }
    }
}
