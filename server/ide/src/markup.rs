//! Text for hovers, in which a grammar's own text can never become markup.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkupKind {
    Markdown,
    PlainText,
}

impl MarkupKind {
    pub(crate) fn code(self, text: &str) -> String {
        let text = text.replace(char::is_control, " ");
        if self == MarkupKind::PlainText {
            return text;
        }
        let longest_run = longest_backtick_run(&text);
        let (fence, pad) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
        format!("{fence}{pad}{text}{pad}{fence}")
    }

    /// Lines whose spacing matters.
    pub(crate) fn block(self, lines: &[String]) -> String {
        let text = lines.iter().map(|line| line.replace(char::is_control, " ")).collect::<Vec<_>>().join("\n");
        let fence = "`".repeat(3.max(longest_backtick_run(&text) + 1));
        if self == MarkupKind::Markdown { format!("{fence}text\n{text}\n{fence}") } else { text }
    }

    pub(crate) fn strong(self, own_words: &str) -> String {
        if self == MarkupKind::Markdown { format!("**{own_words}**") } else { own_words.to_owned() }
    }

    pub(crate) fn prose(self, text: &str) -> String {
        if self == MarkupKind::PlainText {
            return text.to_owned();
        }
        let mut escaped = String::new();
        for c in text.chars() {
            let begins_line = escaped.is_empty() || escaped.ends_with('\n');
            if "\\`*_[]<>&~|$#".contains(c) || begins_line && "-+=".contains(c) {
                escaped.push('\\');
            }
            escaped.push(c);
        }
        escaped
    }
}

fn longest_backtick_run(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}
