// Starts `hop lsp` for .hop files, and `hop lsp --grammar` for each of the user's languages.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let clients = [];
// Starts and stops take turns.
let turn = Promise.resolve();

function makeClients() {
  const settings = vscode.workspace.getConfiguration("hop");
  const features = settings.get("features").flatMap((name) => ["--features", name]);
  const cwd = vscode.workspace.workspaceFolders?.[0].uri.fsPath;
  const client = (name, args, documentSelector) => {
    const command = settings.get("path");
    const server = { command, args: ["lsp", ...features, ...args], options: { cwd } };
    return new LanguageClient("hop", name, server, { documentSelector });
  };
  const grammars = ["file", "untitled"].map((scheme) => ({ scheme, language: "hop" }));
  const languages = settings.get("languages").map(({ files, grammar, rule }) => {
    const args = ["--grammar", grammar, ...(rule ? ["--rule", rule] : [])];
    return client(`Hop (${grammar})`, args, [{ scheme: "file", pattern: files }]);
  });
  // Without a grammar in sight, `hop` need not even be installed.
  const hasGrammar = vscode.workspace.textDocuments.some((it) => it.languageId === "hop");
  return hasGrammar ? [client("Hop", [], grammars), ...languages] : languages;
}

function stop() {
  return Promise.allSettled(clients.splice(0).map((client) => client.dispose()));
}

function restart() {
  turn = turn.then(stop).then(async () => {
    clients = makeClients();
    const results = await Promise.allSettled(clients.map((client) => client.start()));
    if (results.some((result) => result.status === "rejected")) {
      vscode.window.showErrorMessage(
        "A Hop server did not start. Install `hop`, or check `hop.path` and `hop.languages`.",
      );
    }
  });
  return turn;
}

exports.activate = (context) => {
  context.subscriptions.push(
    vscode.commands.registerCommand("hop.restart", restart),
    vscode.workspace.onDidChangeConfiguration((it) => it.affectsConfiguration("hop") && restart()),
    vscode.workspace.onDidOpenTextDocument((document) => {
      if (document.languageId === "hop" && !clients.some((it) => it.name === "Hop")) restart();
    }),
  );
  return restart();
};

exports.deactivate = stop;
