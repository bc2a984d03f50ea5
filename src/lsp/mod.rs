//! The language server: takes an editor's messages one at a time, and answers them.
//!
//! `workspace` keeps each module analysed for as long as its text and its imports stay the same.
//! The answers come from [`gracejit_frontend::grace::editing`]; the other files here put them in
//! the protocol's terms. Nothing here can run a program, a dialect's checker included.

mod completion;
mod diagnostics;
mod faults;
mod formatting;
mod library_files;
mod lines;
mod module;
mod navigation;
mod rename;
mod snapshot;
mod uris;
mod workspace;

use crate::loader::LoaderSettings;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self as ask, Request as _};
use lsp_types::{
    CodeActionProviderCapability, CompletionOptions, HoverProviderCapability, InitializeParams,
    MarkupKind, OneOf, RenameOptions, ServerCapabilities, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};
use serde_json::{Value, json};
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use workspace::Workspace;

pub struct Settings {
    pub loader: LoaderSettings,
    pub checks_types: bool,
}

struct Server {
    workspace: Workspace,
    client: Client,
    checks_types: bool,
    reports: diagnostics::Reports,
}

/// What the editor said that it can show.
struct Client {
    has_snippets: bool,
    has_markdown: bool,
    has_nested_outline: bool,
}

/// The message says why a request cannot be met, and the editor shows it to its user.
type Answer<T> = Result<T, String>;

/// Serves one editor on standard input and output, until it asks for the end.
pub fn serve(settings: Settings) -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    let outcome = converse(&connection, settings);
    drop(connection);
    match outcome {
        // The thread that reads knows better why the input ended.
        Ok(Ending::Disconnected) => {
            threads.join()?;
            Err("the editor went away without `shutdown`".into())
        }
        Ok(Ending::ShutDown) => Ok(threads.join()?),
        Err(error) => Err(error),
    }
}

enum Ending {
    ShutDown,
    Disconnected,
}

fn converse(connection: &Connection, settings: Settings) -> Result<Ending, Box<dyn Error>> {
    let (id, greeting) = connection.initialize_start()?;
    let greeting: InitializeParams = serde_json::from_value(greeting)?;
    let mut server = Server::new(settings, &greeting);
    let about = json!({ "name": "gracejit", "version": env!("CARGO_PKG_VERSION") });
    let reply = json!({ "capabilities": capabilities(), "serverInfo": about });
    connection.sender.send(Response::new_ok(id, reply).into())?;

    loop {
        // Faults are looked for only while no message waits, so a burst of keys costs one analysis.
        let message = match connection.receiver.try_recv() {
            Ok(message) => message,
            Err(_) => match server.guarded(Server::next_report).flatten() {
                Some(report) => {
                    let method = notice::PublishDiagnostics::METHOD.into();
                    connection
                        .sender
                        .send(Notification::new(method, report).into())?;
                    continue;
                }
                None => match connection.receiver.recv() {
                    Ok(message) => message,
                    Err(_) => return Ok(Ending::Disconnected),
                },
            },
        };
        server.workspace.begin_round();
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => {
                return Ok(Ending::ShutDown);
            }
            Message::Request(request) => connection.sender.send(server.respond(request).into())?,
            Message::Notification(news) => _ = server.guarded(|server| server.take_note(news)),
            Message::Response(_) => {}
        }
    }
}

fn capabilities() -> ServerCapabilities {
    let synchronisation = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(synchronisation.into()),
        code_action_provider: Some(CodeActionProviderCapability::Simple(true)),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".into()]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        ..Default::default()
    }
}

impl Server {
    fn new(settings: Settings, greeting: &InitializeParams) -> Self {
        let folders = greeting.workspace_folders.iter().flatten();
        #[expect(deprecated, reason = "some editors give only this")]
        let roots = folders.map(|folder| &folder.uri).chain(&greeting.root_uri);
        let roots = roots.filter_map(uris::path_of).collect();
        let abilities = greeting
            .capabilities
            .text_document
            .clone()
            .unwrap_or_default();
        let item = abilities.completion.and_then(|it| it.completion_item);
        let formats = abilities.hover.and_then(|it| it.content_format);
        let outline = abilities.document_symbol.unwrap_or_default();
        Self {
            workspace: Workspace::new(settings.loader, roots),
            client: Client {
                has_snippets: item.and_then(|it| it.snippet_support) == Some(true),
                has_markdown: formats.is_none_or(|it| it.contains(&MarkupKind::Markdown)),
                has_nested_outline: outline.hierarchical_document_symbol_support == Some(true),
            },
            checks_types: settings.checks_types,
            reports: diagnostics::Reports::new(),
        }
    }

    /// A bug that one text provokes should not cost the user the server.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        catch_unwind(AssertUnwindSafe(|| work(self))).ok()
    }

    fn respond(&mut self, request: Request) -> Response {
        let id = request.id.clone();
        let failed = Err(Failure::new(ErrorCode::InternalError, "gracejit has a bug"));
        match self
            .guarded(|server| server.dispatch(request))
            .unwrap_or(failed)
        {
            Ok(result) => Response::new_ok(id, result),
            Err(Failure { code, message }) => Response::new_err(id, code as i32, message),
        }
    }

    fn dispatch(&mut self, Request { method, params, .. }: Request) -> Result<Value, Failure> {
        match &method[..] {
            ask::CodeActionRequest::METHOD => self.answer(params, Self::quick_fixes),
            ask::Completion::METHOD => self.answer(params, Self::complete),
            ask::DocumentHighlightRequest::METHOD => self.answer(params, Self::highlights),
            ask::DocumentSymbolRequest::METHOD => self.answer(params, Self::outline),
            ask::Formatting::METHOD => self.answer(params, Self::format),
            ask::GotoDefinition::METHOD => self.answer(params, Self::definitions),
            ask::HoverRequest::METHOD => self.answer(params, Self::hover),
            ask::PrepareRenameRequest::METHOD => self.answer(params, Self::prepare_rename),
            ask::References::METHOD => self.answer(params, Self::references),
            ask::Rename::METHOD => self.answer(params, Self::rename),
            _ => Err(Failure::new(
                ErrorCode::MethodNotFound,
                format!("no request {method}"),
            )),
        }
    }

    fn answer<P: serde::de::DeserializeOwned, R: serde::Serialize>(
        &mut self,
        parameters: Value,
        handle: fn(&mut Self, P) -> Answer<R>,
    ) -> Result<Value, Failure> {
        let parameters = serde_json::from_value(parameters)
            .map_err(|error| Failure::new(ErrorCode::InvalidParams, error.to_string()))?;
        match handle(self, parameters) {
            Ok(result) => Ok(json!(result)),
            Err(reason) => Err(Failure::new(ErrorCode::RequestFailed, reason)),
        }
    }

    fn take_note(&mut self, Notification { method, params }: Notification) {
        let workspace = &mut self.workspace;
        let outcome = match &method[..] {
            notice::DidOpenTextDocument::METHOD => {
                serde_json::from_value(params).map(|it| workspace.open(it))
            }
            notice::DidChangeTextDocument::METHOD => {
                serde_json::from_value(params).map(|it| workspace.change(it))
            }
            notice::DidCloseTextDocument::METHOD => {
                serde_json::from_value(params).map(|it| workspace.close(it))
            }
            // Each round looks at the files again, which is all that the others ask.
            _ => Ok(()),
        };
        if let Err(error) = outcome {
            eprintln!("gracejit lsp: passed over {method}: {error}");
        }
    }
}

struct Failure {
    code: ErrorCode,
    message: String,
}

impl Failure {
    fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { code, message }
    }
}
