//! The protocol's methods. None computes, and none awaits before it has queued its work.

use std::sync::OnceLock;

use leftmost_ide::MarkupKind as Markup;
use lsp_types::*;
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::{Client, LanguageServer};

use super::abilities::{Abilities, settings};
use super::worker::Worker;
use super::{actions, publisher, transport};
use crate::files::GRAMMAR_EXTENSIONS;

pub struct Backend {
    client: Client,
    pub(super) worker: Worker,
    abilities: OnceLock<Abilities>,
}

impl Backend {
    pub fn new(client: Client) -> Backend {
        let snapshots = publisher::start(client.clone());
        Backend {
            client,
            worker: Worker::start(move |snapshot| _ = snapshots.send(snapshot)),
            abilities: OnceLock::new(),
        }
    }

    fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    /// Asks the client something from a task of its own. tower-lsp panics if the answer comes to a handler that has
    /// been cancelled, and a handler that waited would hold up the exit.
    fn ask<F: Future<Output: Send> + Send + 'static>(&self, request: impl FnOnce(Client) -> F) {
        tokio::spawn(request(self.client.clone()));
    }

    fn fetch_settings(&self) {
        let worker = self.worker.clone();
        self.ask(|client| async move {
            let section = ConfigurationItem { scope_uri: None, section: Some("leftmost".to_owned()) };
            let answer = client.configuration(vec![section]).await.unwrap_or_default();
            if let Some(settings) = answer.first().filter(|value| value.is_object()).map(settings) {
                worker.write(|state| state.configure(settings));
            }
        });
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = *self.abilities.get_or_init(|| Abilities::new(&params.capabilities));
        let settings = settings(&params.initialization_options.unwrap_or_default());
        self.worker.write(move |state| {
            state.abilities = abilities;
            state.configure(settings);
        });
        params.process_id.into_iter().for_each(transport::exit_with);
        let server_info =
            ServerInfo { name: "leftmost".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) };
        Ok(InitializeResult { capabilities: abilities.offer(), server_info: Some(server_info) })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.abilities().watches_files {
            let watchers =
                json!({"watchers": [{"globPattern": format!("**/*.{{{},tokens}}", GRAMMAR_EXTENSIONS.join(","))}]});
            let method = "workspace/didChangeWatchedFiles".to_owned();
            let registration = Registration { id: method.clone(), method, register_options: Some(watchers) };
            self.ask(|client| async move { client.register_capability(vec![registration]).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.worker.write(|state| state.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.worker.write(|state| state.change(params));
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.worker.write(|state| state.changed_on_disk([params.text_document.uri].into_iter()));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.worker.write(move |state| state.close(&params.text_document.uri));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.worker.write(|state| state.changed_on_disk(params.changes.into_iter().map(|change| change.uri)));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if ["leftmost", "notation", "target"].iter().any(|key| params.settings.get(key).is_some()) {
            self.worker.write(move |state| state.configure(settings(&params.settings)));
        } else if self.abilities().gives_configuration {
            self.fetch_settings();
        }
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position_params;
        let answer = self.worker.read_document(text_document.uri, move |snapshot, document| {
            let markup = snapshot.abilities.markup();
            let kind = if markup == Markup::Markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
            let hover = leftmost_ide::hover::hover(
                snapshot.db.analysis(document.file),
                document.lines.offset(position),
                markup,
            );
            Ok(hover.map(|hover| Hover {
                contents: HoverContents::Markup(MarkupContent { kind, value: hover.text }),
                range: Some(document.lines.range(hover.span)),
            }))
        });
        answer.await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let uri = params.text_document.uri.clone();
        self.worker
            .read_document(uri, move |snapshot, document| Ok(Some(actions::list(snapshot, document, &params))))
            .await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        let Some(data) = action.data.clone() else { return Ok(action) };
        let ticket: actions::Ticket =
            serde_json::from_value(data).map_err(|error| Error::invalid_params(error.to_string()))?;
        let answer = self.worker.read_document(ticket.uri.clone(), move |snapshot, document| {
            actions::resolve(snapshot, document, &ticket, &action).map(Some)
        });
        answer.await?.ok_or_else(Error::content_modified)
    }
}
