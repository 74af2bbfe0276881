const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const documentSelector = ["cprog", "dioph", "lola", "spec"].map((language) => ({ scheme: "file", language }));
  client = new LanguageClient("cprog", "cprog", { command: "cprog-lsp" }, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
