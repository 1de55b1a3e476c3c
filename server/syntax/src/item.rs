//! The nodes of the tree, the same for every notation.
//!
//! A file is a row of items: rules, directives and what lies between them. Spans count from the start of their item,
//! so an item that an edit did not touch is reused as it is.

use smol_str::SmolStr;

use crate::{Notation, Repeat, Span, Target, TextEdit};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Item {
    /// In order, with no gaps.
    pub tokens: Vec<Token>,
    pub rule: Option<Rule>,
    pub declarations: Vec<Declaration>,
    pub problems: Vec<Problem>,
}

impl Item {
    pub fn span(&self) -> Span {
        Span { start: 0, end: self.tokens.last().map_or(0, |token| token.span.end) }
    }

    pub fn is_broken(&self) -> bool {
        self.problems.iter().any(|problem| problem.kind != ProblemKind::Doubt)
    }

    /// Keeps an item's first error alone: the rest would only be its echoes.
    pub(crate) fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Problem::new(ProblemKind::Syntax, span, message));
    }

    pub(crate) fn report(&mut self, problem: Problem) {
        if self.problems.first().is_some_and(|first| first.kind != ProblemKind::Doubt) {
            return;
        }
        if problem.kind != ProblemKind::Doubt {
            self.problems.clear();
        }
        self.problems.push(problem);
    }

    /// Visits every name that the item declares, defines or uses.
    pub fn visit_names<'a>(&'a self, visit: &mut impl FnMut(&'a Name)) {
        if let Some(rule) = &self.rule {
            visit(&rule.name);
            visit_names(&rule.alternatives, visit);
        }
        for declaration in &self.declarations {
            match declaration {
                Declaration::Start(name) | Declaration::Mention(name) => visit(name),
                Declaration::Token(token) => [&token.name].into_iter().chain(&token.literal).for_each(&mut *visit),
                Declaration::Precedence(_, names) => names.iter().for_each(&mut *visit),
                _ => {}
            }
        }
    }
}

/// Visits the names in these alternatives, at any depth.
pub fn visit_names<'a>(alternatives: &'a [Alternative], visit: &mut impl FnMut(&'a Name)) {
    for alternative in alternatives {
        for element in &alternative.elements {
            match &element.kind {
                ElementKind::Symbol(name) => visit(name),
                ElementKind::Group(group) => visit_names(&group.alternatives, visit),
                ElementKind::AnyExcept(names) => names.iter().for_each(&mut *visit),
                ElementKind::Empty | ElementKind::Action => {}
            }
        }
        alternative.precedence().into_iter().for_each(&mut *visit);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Space,
    Newline,
    Comment,
    /// A production number such as `(3)`.
    Number,
    Name,
    Literal,
    /// A regular expression or character class.
    Pattern,
    /// Bare punctuation that is a terminal.
    Punctuation,
    Empty,
    /// Embedded code.
    Action,
    Arrow,
    Bar,
    Terminator,
    Operator,
    Keyword,
    /// Labels, options and the like, which do not bear on the language.
    Other,
    Error,
}

impl TokenKind {
    pub fn is_trivia(self) -> bool {
        matches!(self, TokenKind::Space | TokenKind::Newline | TokenKind::Comment | TokenKind::Number)
    }
}

/// One definition. A name may head several.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// From the name, or a modifier before it, to the terminator or the last alternative.
    pub span: Span,
    pub name: Name,
    pub arrow: Span,
    pub alternatives: Vec<Alternative>,
    pub terminator: Option<Span>,
    /// Arguments, handlers or the like that tie the rule to its present shape.
    pub tie: Option<Tie>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alternative {
    /// Empty, just after the arrow or bar, where nothing is written.
    pub span: Span,
    pub elements: Vec<Element>,
    pub extras: Option<Box<AlternativeExtras>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AlternativeExtras {
    pub tie: Option<Tie>,
    /// The token named by `%prec`.
    pub precedence: Option<Name>,
    pub right_associative: bool,
}

impl Alternative {
    pub fn tie(&self) -> Option<Tie> {
        self.extras.as_ref()?.tie
    }

    pub fn precedence(&self) -> Option<&Name> {
        self.extras.as_ref()?.precedence.as_ref()
    }

    pub(crate) fn extras_mut(&mut self) -> &mut AlternativeExtras {
        self.extras.get_or_insert_default()
    }

    pub(crate) fn cover(&mut self, span: Span) {
        self.span = if self.span.is_empty() { span } else { self.span.to(span) };
    }

    pub(crate) fn push(&mut self, element: Element) {
        self.cover(element.span);
        self.elements.push(element);
    }
}

/// Text that depends on the shape of its alternative or rule, so that a rewrite would break it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tie {
    pub span: Span,
    /// Such as "the label".
    pub what: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    /// With any label, arguments and postfix operator.
    pub span: Span,
    pub kind: ElementKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ElementKind {
    Symbol(Name),
    Empty,
    Action,
    /// Brackets, a postfix operator, or both.
    Group(Group),
    /// Any one token but these.
    AnyExcept(Vec<Name>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    pub alternatives: Vec<Alternative>,
    pub repeat: Repeat,
    /// Spelled out by the reader from a count, so its span does not hold its own text.
    pub implied: bool,
}

impl Element {
    pub(crate) fn group(span: Span, alternatives: Vec<Alternative>, repeat: Repeat) -> Element {
        Element { span, kind: ElementKind::Group(Group { alternatives, repeat, implied: false }) }
    }

    /// This element under a postfix operator.
    pub(crate) fn repeated(self, operator: Span, repeat: Repeat) -> Element {
        let span = self.span.to(operator);
        match self.kind {
            ElementKind::Group(group) if group.repeat == Repeat::Once => {
                Element::group(span, group.alternatives, repeat)
            }
            _ => {
                Element::group(span, vec![Alternative { span: self.span, elements: vec![self], extras: None }], repeat)
            }
        }
    }

    /// How many groups deep this element is.
    pub(crate) fn depth(&self) -> usize {
        let ElementKind::Group(group) = &self.kind else { return 0 };
        1 + group.alternatives.iter().flat_map(|each| &each.elements).map(Element::depth).max().unwrap_or(0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// Without quotes, escapes or angle brackets, and with plain primes.
    pub key: SmolStr,
    pub form: Form,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Bare,
    Angled,
    Quoted,
    Punctuation,
    /// A character class, range, exception or regular expression, taken as one terminal.
    Opaque,
    EndOfInput,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declaration {
    Start(Name),
    Token(TokenDeclaration),
    Skip(Pattern),
    /// One level. Later levels bind tighter.
    Precedence(Associativity, Vec<Name>),
    Target(Target),
    Notation(Notation, Span),
    Test(Test),
    /// A use of a symbol that does not bear on the language, as in `%type`.
    Mention(Name),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TokenDeclaration {
    pub name: Name,
    /// A literal that is another spelling of the token.
    pub literal: Option<Name>,
    pub pattern: Option<Pattern>,
    /// A fragment, or a token that the lexer keeps from the parser.
    pub hidden: bool,
}

impl TokenDeclaration {
    pub fn new(name: Name) -> Self {
        TokenDeclaration { name, literal: None, pattern: None, hidden: false }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub regex: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
    /// Bison's `%precedence`, which orders levels and nothing more.
    Unstated,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    pub accept: bool,
    /// The quoted input.
    pub input: Name,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub kind: ProblemKind,
    pub span: Span,
    pub message: String,
    pub suggestions: Vec<Suggestion>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    Syntax,
    /// The text could mean something other than what was read.
    Doubt,
    Unsupported,
    Limit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    pub title: String,
    pub edits: Vec<TextEdit>,
}

impl Problem {
    pub fn new(kind: ProblemKind, span: Span, message: impl Into<String>) -> Problem {
        Problem { kind, span, message: message.into(), suggestions: Vec::new() }
    }

    pub(crate) fn doubt(span: Span, message: impl Into<String>) -> Problem {
        Problem::new(ProblemKind::Doubt, span, message)
    }

    pub(crate) fn too_deep(span: Span) -> Problem {
        Problem::new(ProblemKind::Limit, span, format!("Groups nest deeper than the limit of {}.", crate::MAX_NESTING))
    }

    pub(crate) fn suggest(self, title: impl Into<String>, span: Span, text: impl Into<String>) -> Problem {
        self.suggest_all(title, vec![TextEdit::new(span, text)])
    }

    pub(crate) fn suggest_all(mut self, title: impl Into<String>, edits: Vec<TextEdit>) -> Problem {
        self.suggestions.push(Suggestion { title: title.into(), edits });
        self
    }

    pub(crate) fn shifted(&self, by: u32) -> Problem {
        let mut problem = Problem { span: self.span.shifted(by), ..self.clone() };
        for edit in problem.suggestions.iter_mut().flat_map(|suggestion| &mut suggestion.edits) {
            edit.span = edit.span.shifted(by);
        }
        problem
    }
}
