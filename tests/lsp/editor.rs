//! A client of the protocol, with a folder of files.

use crate::project::Project;
use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fs;
use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

const CURSOR: char = '‸';

pub struct Editor {
    pub project: Project,
    pub server: Child,
    replies: BufReader<ChildStdout>,
    /// The open texts, by URI.
    texts: BTreeMap<String, String>,
    version: i32,
    /// Where the last mark was, as the parameters of a request.
    pub cursor: Value,
}

impl Editor {
    /// The file with a cursor is opened, and so is the first.
    pub fn of(files: &[(&str, &str)]) -> Self {
        let project = Project::of(&[]);
        for (name, text) in files {
            project.write(name, text.replace(CURSOR, "").as_bytes());
        }
        let mut command = project.command(&["lsp"]);
        command.env("XDG_CACHE_HOME", project.0.path().join(".cache"));
        let mut server = command.stderr(Stdio::inherit()).spawn().unwrap();
        let mut editor = Self {
            project,
            replies: BufReader::new(server.stdout.take().unwrap()),
            server,
            texts: BTreeMap::new(),
            version: 0,
            cursor: Value::Null,
        };
        let abilities = json!({
            "completion": { "completionItem": { "snippetSupport": true } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        });
        let greeting =
            json!({ "capabilities": { "textDocument": abilities }, "rootUri": editor.uri("") });
        editor.ask("initialize", greeting).unwrap();
        editor.tell("initialized", json!({}));
        for (index, (name, text)) in files.iter().enumerate() {
            if index == 0 || text.contains(CURSOR) {
                editor.show(name, text);
            }
        }
        editor
    }

    pub fn of_one(text: &str) -> Self {
        Self::of(&[("a.grace", text)])
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.project.0.path().join(name).display().to_string();
        let path = path
            .replace('\\', "/")
            .replace(' ', "%20")
            .replace('é', "%C3%A9");
        format!("file:///{}", path.trim_start_matches('/'))
    }

    pub fn show(&mut self, name: &str, marked: &str) {
        self.show_uri(&self.uri(name), marked);
    }

    /// Opens a text, or replaces all of it.
    pub fn show_uri(&mut self, uri: &str, marked: &str) {
        let text = marked.replace(CURSOR, "");
        if let Some((before, _)) = marked.split_once(CURSOR) {
            let line = before.rsplit('\n').next().unwrap();
            let position = json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() });
            self.cursor = json!({ "textDocument": { "uri": uri }, "position": position });
        }
        if self.texts.contains_key(uri) {
            return self.change(uri, json!({ "text": text }));
        }
        self.version += 1;
        let document =
            json!({ "uri": uri, "languageId": "grace", "version": self.version, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
        self.texts.insert(uri.into(), text);
    }

    pub fn change(&mut self, uri: &str, change: Value) {
        self.version += 1;
        let text = match change.get("range") {
            Some(range) => edited(
                &self.texts[uri],
                &[json!({ "range": range, "newText": change["text"] })],
            ),
            None => change["text"].as_str().unwrap().into(),
        };
        self.texts.insert(uri.into(), text);
        let document = json!({ "uri": uri, "version": self.version });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    pub fn tell(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters).into());
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn receive(&mut self) -> Message {
        Message::read(&mut self.replies)
            .unwrap()
            .expect("the server has ended")
    }

    pub fn ask(&mut self, method: &str, parameters: Value) -> Result<Value, String> {
        self.send(Request::new(1.into(), method.into(), parameters).into());
        loop {
            if let Message::Response(response @ Response { .. }) = self.receive() {
                let response = serde_json::to_value(response).unwrap();
                return match response["error"]["message"].as_str() {
                    Some(message) => Err(message.into()),
                    None => Ok(response["result"].clone()),
                };
            }
        }
    }

    /// `more` has the other parameters.
    pub fn ask_at_cursor(&mut self, method: &str, mut more: Value) -> Result<Value, String> {
        more["textDocument"] = self.cursor["textDocument"].clone();
        more["position"] = self.cursor["position"].clone();
        self.ask(&format!("textDocument/{method}"), more)
    }

    /// Waits for the next report on a file.
    pub fn faults(&mut self, name: &str) -> Vec<Value> {
        loop {
            if let Message::Notification(news) = self.receive()
                && news.params["uri"] == self.uri(name)
            {
                return news.params["diagnostics"].as_array().unwrap().clone();
            }
        }
    }

    pub fn text(&self, uri: &str) -> String {
        let on_disk = || fs::read_to_string(self.project.0.path().join(self.name(uri))).unwrap();
        self.texts.get(uri).cloned().unwrap_or_else(on_disk)
    }

    pub fn name(&self, uri: &str) -> String {
        let name = uri.strip_prefix(&self.uri("")).unwrap_or(uri);
        name.replace("%20", " ").replace("%C3%A9", "é")
    }

    /// The name of the file, and the line with the range in brackets.
    pub fn quote(&self, uri: &Value, range: &Value) -> String {
        let uri = uri.as_str().unwrap();
        let text = self.text(uri);
        let (start, end) = (offset(&text, &range["start"]), offset(&text, &range["end"]));
        let before = text[..start].rsplit('\n').next().unwrap().trim_start();
        let after = text[end..].split('\n').next().unwrap().trim_end();
        let name = self.name(uri);
        let name = name
            .rsplit_once("/lib/")
            .map_or(name.clone(), |(_, it)| format!("lib/{it}"));
        format!("{name}: {before}«{}»{after}\n", &text[start..end])
    }

    pub fn quote_all(&self, locations: &Value) -> String {
        let all = locations.as_array().unwrap().iter();
        all.map(|it| self.quote(&it["uri"], &it["range"])).collect()
    }

    /// Makes the edits on disk, and gives each new text after the name of its file.
    pub fn apply(&mut self, edit: &Value) -> String {
        let mut all = String::new();
        let changes: BTreeMap<_, _> = edit["changes"].as_object().unwrap().iter().collect();
        for (uri, edits) in changes {
            let text = edited(&self.text(uri), edits.as_array().unwrap());
            self.project.write(&self.name(uri), text.as_bytes());
            all += &format!("-- {}\n{text}", self.name(uri));
        }
        all
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub fn offset(text: &str, position: &Value) -> usize {
    let lines = text
        .split_inclusive('\n')
        .take(position["line"].as_u64().unwrap() as usize);
    let start: usize = lines.map(str::len).sum();
    let units = text[start..]
        .encode_utf16()
        .take(position["character"].as_u64().unwrap() as usize);
    start
        + String::from_utf16(&units.collect::<Vec<_>>())
            .unwrap()
            .len()
}

pub fn edited(text: &str, edits: &[Value]) -> String {
    let mut edits = edits.to_vec();
    edits.sort_by_key(|edit| offset(text, &edit["range"]["start"]));
    let mut result = text.to_owned();
    for edit in edits.iter().rev() {
        let range = offset(text, &edit["range"]["start"])..offset(text, &edit["range"]["end"]);
        result.replace_range(range, edit["newText"].as_str().unwrap());
    }
    result
}
