// "Treat This File as a Grammar", remembered until the user picks another language for the file.
import * as vscode from "vscode";
import { LANGUAGE } from "./documents";

const KEY = "adoptedFiles";

export function registerAdoption({ subscriptions, globalState }: vscode.ExtensionContext): void {
  const adopted = () => globalState.get<string[]>(KEY, []);
  const without = (document: vscode.TextDocument) => adopted().filter((uri) => uri !== document.uri.toString());
  const restore = async (document: vscode.TextDocument) => {
    if (document.languageId !== LANGUAGE && adopted().includes(document.uri.toString())) {
      await vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    }
  };

  subscriptions.push(
    vscode.commands.registerCommand("grammarLang.treatAsGrammar", async () => {
      const document = vscode.window.activeTextEditor?.document;
      if (!document) return;
      await vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
      if (!document.isUntitled) await globalState.update(KEY, [...without(document), document.uri.toString()]);
    }),
    vscode.workspace.onDidOpenTextDocument(restore),
    // A change of language is reported as the closing of a document that stays open.
    vscode.workspace.onDidCloseTextDocument(async (document) => {
      if (!document.isClosed && document.languageId === LANGUAGE) await globalState.update(KEY, without(document));
    }),
  );
  for (const document of vscode.workspace.textDocuments) void restore(document);
}
