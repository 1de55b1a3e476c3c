//! A parse tree in the author's terms, as a flat list.

use leftmost_grammar::{Grammar, Production, Symbol, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Rule(Production),
    /// With its position in the input.
    Token(Terminal, usize),
    /// The only child of a rule that matched nothing.
    Empty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub label: Label,
    pub depth: usize,
}

/// The nodes in preorder. The children of a group, option or loop hang from the rule that it is in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseTree(pub Vec<Node>);

impl ParseTree {
    pub fn new(grammar: &Grammar, derivation: &[Production]) -> ParseTree {
        let mut nodes: Vec<Node> = Vec::new();
        let mut productions = derivation.iter();
        let mut pending: Vec<(Symbol, usize)> =
            derivation.first().map(|&first| (Symbol::Nonterminal(grammar.head(first)), 0)).into_iter().collect();
        let mut position = 0;
        let close_childless = |nodes: &mut Vec<Node>, next_depth: usize| {
            let childless =
                nodes.last().filter(|last| matches!(last.label, Label::Rule(_)) && last.depth >= next_depth);
            nodes.extend(childless.map(|last| Node { label: Label::Empty, depth: last.depth + 1 }));
        };
        while let Some((symbol, depth)) = pending.pop() {
            close_childless(&mut nodes, depth);
            match symbol {
                Symbol::Terminal(terminal) => {
                    nodes.push(Node { label: Label::Token(terminal, position), depth });
                    position += usize::from(terminal != Terminal::END);
                }
                Symbol::Nonterminal(head) => {
                    let Some(&production) = productions.next() else { break };
                    nodes.extend(grammar.is_rule(head).then_some(Node { label: Label::Rule(production), depth }));
                    let inner = depth + usize::from(grammar.is_rule(head));
                    pending.extend(grammar.body(production).iter().rev().map(|&child| (child, inner)));
                }
            }
        }
        close_childless(&mut nodes, 0);
        ParseTree(nodes)
    }

    /// The index of each node's parent. The root has its own.
    pub fn parents(&self) -> Vec<usize> {
        let mut path: Vec<usize> = Vec::new();
        let parent = |(index, node): (usize, &Node)| {
            path.truncate(node.depth);
            path.push(index);
            path[node.depth.saturating_sub(1)]
        };
        self.0.iter().enumerate().map(parent).collect()
    }
}
