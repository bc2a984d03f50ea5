// Starts `gracejit lsp` when a Grace file is first opened.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

exports.activate = async function () {
  const settings = workspace.getConfiguration("grace.server");
  const server = { command: settings.get("path"), args: ["lsp", ...settings.get("flags")] };
  client = new LanguageClient("grace", "Grace", server, {
    documentSelector: [
      { scheme: "file", language: "grace" },
      { scheme: "untitled", language: "grace" },
    ],
    // A module that is not open may change too, and with it the faults of its importers.
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.grace") },
  });
  await client.start();
};

exports.deactivate = () => client?.stop();
