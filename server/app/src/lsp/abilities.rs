//! What the client can do, and what the server offers it.

use leftmost_ide::{MarkupKind, Notation, Settings, Target};
use lsp_types::{
    ClientCapabilities, CodeActionKind, CodeActionOptions, PositionEncodingKind, ServerCapabilities,
    TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::Value;

use super::position::Encoding;

#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub encoding: Encoding,
    pub markdown_hover: bool,
    pub related_information: bool,
    pub unnecessary_tag: bool,
    pub resolves_edits: bool,
    pub disabled_actions: bool,
    pub versioned_edits: bool,
    pub watches_files: bool,
    pub gives_configuration: bool,
}

impl Abilities {
    pub fn new(capabilities: &ClientCapabilities) -> Abilities {
        // Paths into the JSON are far shorter than chains of options.
        let json = serde_json::to_value(capabilities).unwrap_or_default();
        let is_set = |path: &str| json.pointer(path) == Some(&Value::Bool(true));
        let lists = |path: &str, member: Value| {
            json.pointer(path).and_then(Value::as_array).is_some_and(|list| list.contains(&member))
        };
        let mut encodings = json.pointer("/general/positionEncodings").and_then(Value::as_array).into_iter().flatten();
        let prefers_utf8 =
            encodings.find(|&name| name == "utf-8" || name == "utf-16").is_some_and(|name| name == "utf-8");
        Abilities {
            encoding: if prefers_utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            markdown_hover: lists("/textDocument/hover/contentFormat", "markdown".into()),
            related_information: is_set("/textDocument/publishDiagnostics/relatedInformation"),
            unnecessary_tag: lists("/textDocument/publishDiagnostics/tagSupport/valueSet", 1.into()),
            resolves_edits: lists("/textDocument/codeAction/resolveSupport/properties", "edit".into()),
            disabled_actions: is_set("/textDocument/codeAction/disabledSupport"),
            versioned_edits: is_set("/workspace/workspaceEdit/documentChanges"),
            watches_files: is_set("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            gives_configuration: is_set("/workspace/configuration"),
        }
    }

    pub fn markup(self) -> MarkupKind {
        if self.markdown_hover { MarkupKind::Markdown } else { MarkupKind::PlainText }
    }

    pub fn offer(self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![
                CodeActionKind::QUICKFIX,
                CodeActionKind::REFACTOR_REWRITE,
                CodeActionKind::REFACTOR_INLINE,
                CodeActionKind::REFACTOR_EXTRACT,
                CodeActionKind::SOURCE_FIX_ALL,
            ]),
            resolve_provider: Some(true),
            ..Default::default()
        };
        ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            code_action_provider: Some(actions.into()),
            ..Default::default()
        }
    }
}

/// Settings from `{notation, target}`, with or without `leftmost` around them. Any other value means `auto`.
pub fn settings(value: &Value) -> Settings {
    let value = value.get("leftmost").unwrap_or(value);
    Settings {
        notation: value["notation"].as_str().and_then(Notation::from_name),
        target: value["target"].as_str().and_then(Target::from_name),
        ..Settings::default()
    }
}
