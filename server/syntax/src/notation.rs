//! The notations that can be read, and the parsers that a grammar can be meant for.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    /// The native notation in whichever style the file shows. Only ever asked for, never reported.
    Native,
    Plain,
    Compact,
    Ebnf,
    W3c,
    Antlr2,
    Antlr3,
    Antlr4,
    Yacc,
    Lark,
}

impl Notation {
    pub const ALL: [Notation; 10] = {
        use Notation::*;
        [Native, Plain, Compact, Ebnf, W3c, Antlr2, Antlr3, Antlr4, Yacc, Lark]
    };

    pub fn name(self) -> &'static str {
        match self {
            Notation::Native => "native",
            Notation::Plain => "plain",
            Notation::Compact => "compact",
            Notation::Ebnf => "ebnf",
            Notation::W3c => "w3c",
            Notation::Antlr2 => "antlr2",
            Notation::Antlr3 => "antlr3",
            Notation::Antlr4 => "antlr4",
            Notation::Yacc => "yacc",
            Notation::Lark => "lark",
        }
    }

    pub fn from_name(name: &str) -> Option<Notation> {
        let name = if name == "bison" { "yacc" } else { name };
        Notation::ALL.into_iter().find(|notation| notation.name() == name)
    }

    pub fn is_native(self) -> bool {
        !self.is_antlr() && !matches!(self, Notation::Yacc | Notation::Lark)
    }

    pub fn is_antlr(self) -> bool {
        matches!(self, Notation::Antlr2 | Notation::Antlr3 | Notation::Antlr4)
    }

    /// Whether a rule can hold groups, options and loops.
    pub fn has_groups(self) -> bool {
        !matches!(self, Notation::Native | Notation::Plain | Notation::Compact | Notation::Yacc)
    }

    pub fn default_target(self) -> Target {
        match self {
            Notation::Antlr2 | Notation::Antlr3 => Target::Antlr3,
            Notation::Antlr4 => Target::Antlr4,
            Notation::Yacc => Target::Lr,
            Notation::Lark => Target::General,
            _ => Target::Ll1,
        }
    }
}

/// The kind of parser that a grammar is for, which decides what counts as a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Ll1,
    Antlr3,
    Antlr4,
    Lr,
    General,
}

impl Target {
    pub const ALL: [Target; 5] = [Target::Ll1, Target::Antlr3, Target::Antlr4, Target::Lr, Target::General];

    pub fn name(self) -> &'static str {
        match self {
            Target::Ll1 => "ll1",
            Target::Antlr3 => "antlr3",
            Target::Antlr4 => "antlr4",
            Target::Lr => "lr",
            Target::General => "general",
        }
    }

    pub fn from_name(name: &str) -> Option<Target> {
        Target::ALL.into_iter().find(|target| target.name() == name)
    }
}
