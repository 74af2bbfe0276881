#include "Server.h"

#include "Tasks.h"

#include "cprog/Import/Import.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/LSP/Transport.h"

using namespace llvm;
using namespace cprog;
using lsp::Callback;

static constexpr StringLiteral verifyCommand = "cprog.verify",
                               cancelCommand = "cprog.cancel";

namespace {

/// For the messages that LLVM has no type for.
struct RawParams {
  json::Object fields;
};

bool fromJSON(const json::Value &value, RawParams &params, json::Path) {
  if (const json::Object *object = value.getAsObject())
    params.fields = *object;
  return true;
}

struct OpenFile {
  /// Gets the result of `writeReading`, which may lack any part.
  using Question = unique_function<json::Value(const json::Object &)>;

  lsp::URIForFile uri;
  std::string format, text;
  int64_t version = 0;
  /// None while the text is being read.
  std::optional<json::Object> reading;
  std::vector<std::pair<Question, Callback<json::Value>>> waiting;
  json::Array verdicts;
  /// Of the run that the client shows, if any.
  std::string token;
};

class Server {
public:
  Server(lsp::MessageHandler &handler, double seconds)
      : seconds(seconds),
        publishDiagnostics(handler.outgoingNotification<json::Value>(
            "textDocument/publishDiagnostics")),
        showProgress(handler.outgoingNotification<json::Value>("$/progress")),
        createProgress(handler.outgoingRequest<json::Value, RawParams>(
            "window/workDoneProgress/create",
            [this](const json::Value &token, Expected<RawParams> reply) {
              if (!errorToBool(reply.takeError()))
                beginProgress(token.getAsString().value_or(""));
            })) {
    handler.method("initialize", this, &Server::initialise);
    handler.method("shutdown", this, &Server::shutDown);
    handler.notification("textDocument/didOpen", this, &Server::open);
    handler.notification("textDocument/didChange", this, &Server::change);
    handler.notification("textDocument/didSave", this, &Server::save);
    handler.notification("textDocument/didClose", this, &Server::close);
    handler.method("textDocument/definition", this, &Server::findDefinition);
    handler.method("textDocument/hover", this, &Server::hover);
    handler.method("textDocument/documentSymbol", this, &Server::listSymbols);
    handler.method("workspace/executeCommand", this, &Server::execute);
    handler.notification("window/workDoneProgress/cancel", this,
                         &Server::cancelProgress);
  }

  bool wasShutDown = false;

private:
  void initialise(const lsp::InitializeParams &params,
                  Callback<json::Value> reply) {
    hasProgress = params.capabilities.workDoneProgress;
    reply(json::Object{
        {"serverInfo",
         json::Object{{"name", "cprog-lsp"}, {"version", CPROG_VERSION}}},
        {"capabilities",
         json::Object{
             {"textDocumentSync",
              json::Object{
                  {"openClose", true},
                  {"change", static_cast<int>(lsp::TextDocumentSyncKind::Full)},
                  {"save", json::Object{{"includeText", false}}}}},
             {"definitionProvider", true},
             {"hoverProvider", true},
             {"documentSymbolProvider", true},
             {"executeCommandProvider",
              json::Object{
                  {"commands", json::Array{verifyCommand, cancelCommand}}}}}}});
  }

  void shutDown(const lsp::NoParams &, Callback<json::Value> reply) {
    wasShutDown = true;
    reply(nullptr);
  }

  OpenFile *find(const lsp::URIForFile &uri) {
    auto found = files.find(uri.uri());
    return found == files.end() ? nullptr : &found->second;
  }

  void publish(const OpenFile &file) {
    json::Array all;
    if (const json::Array *own =
            file.reading ? file.reading->getArray("diagnostics") : nullptr)
      all = *own;
    // The run would only repeat the first error.
    if (none_of(all, [](const json::Value &diagnostic) {
          return diagnostic.getAsObject()->getInteger("severity") ==
                 static_cast<int>(lsp::DiagnosticSeverity::Error);
        }))
      all.insert(all.end(), file.verdicts.begin(), file.verdicts.end());
    publishDiagnostics(json::Object{{"uri", file.uri},
                                    {"version", file.version},
                                    {"diagnostics", std::move(all)}});
  }

  static json::Array warning(StringRef message) {
    return json::Array{lsp::Diagnostic{
        {}, lsp::DiagnosticSeverity::Warning, "cprog", message.str()}};
  }

  static std::string keyOf(StringRef task, const OpenFile &file) {
    return (task + " " + file.uri.uri()).str();
  }

  void start(StringRef task, const OpenFile &file, double limit,
             Tasks::Finish finish) {
    tasks.start(keyOf(task, file),
                {"/proc/self/exe", "--task=" + task.str(),
                 "--uri=" + file.uri.uri().str(), "--from=" + file.format,
                 "--timeout=" + std::to_string(seconds)},
                file.text, limit, std::move(finish));
  }

  void read(OpenFile &file) {
    constexpr double longestReading = 60;
    start("read", file, longestReading, [this, &file](json::Value output) {
      json::Object *reading = output.getAsObject();
      file.reading =
          reading
              ? std::move(*reading)
              : json::Object{
                    {"diagnostics",
                     warning(
                         "reading this file takes too much time or memory")}};
      publish(file);
      for (auto &[question, reply] : std::exchange(file.waiting, {}))
        reply(question(*file.reading));
    });
  }

  void verify(OpenFile &file) {
    constexpr double grace = 2;
    stopRun(file);
    if (hasProgress) {
      file.token = "run " + std::to_string(++runs);
      createProgress(json::Object{{"token", file.token}}, file.token);
    }
    start("decide", file, seconds > 0 ? seconds + grace : 0,
          [this, &file](json::Value output) {
            json::Array *verdicts = output.getAsArray();
            file.verdicts =
                verdicts ? std::move(*verdicts)
                         : warning("unknown: the time or the memory ran out");
            stopRun(file);
            if (file.reading)
              publish(file);
          });
  }

  void report(StringRef token, json::Object value) {
    showProgress(
        json::Object{{"token", token.str()}, {"value", std::move(value)}});
  }

  void beginProgress(StringRef token) {
    std::scoped_lock lock(mutex);
    if (any_of(files,
               [&](auto &entry) { return entry.second.token == token; })) {
      shown.insert(token);
      report(token, json::Object{{"kind", "begin"},
                                 {"title", "Verifying"},
                                 {"cancellable", true}});
    }
  }

  void stopRun(OpenFile &file) {
    tasks.cancel(keyOf("decide", file));
    if (shown.erase(file.token))
      report(file.token, json::Object{{"kind", "end"}});
    file.token.clear();
  }

  /// Drops all that was about the text.
  void forget(OpenFile &file) {
    stopRun(file);
    tasks.cancel(keyOf("read", file));
    file.reading.reset();
    file.verdicts.clear();
    for (auto &[question, reply] : std::exchange(file.waiting, {}))
      reply(make_error<lsp::LSPError>("the text has changed",
                                      lsp::ErrorCode::ContentModified));
  }

  void open(const lsp::DidOpenTextDocumentParams &params) {
    std::scoped_lock lock(mutex);
    const auto &[uri, language, text, version] = params.textDocument;
    OpenFile &file = files[uri.uri()];
    file.uri = uri;
    forget(file);
    StringRef suffix = uri.file().rsplit('.').second;
    file.format = formatNamed(suffix) ? suffix.str() : language;
    file.text = text;
    file.version = version;
    read(file);
  }

  void change(const lsp::DidChangeTextDocumentParams &params) {
    std::scoped_lock lock(mutex);
    OpenFile *file = find(params.textDocument.uri);
    if (!file || failed(lsp::TextDocumentContentChangeEvent::applyTo(
                     params.contentChanges, file->text)))
      return;
    forget(*file);
    file->version = params.textDocument.version;
    read(*file);
  }

  /// Its parameters are those of closing.
  void save(const lsp::DidCloseTextDocumentParams &params) {
    std::scoped_lock lock(mutex);
    if (OpenFile *file = find(params.textDocument.uri))
      verify(*file);
  }

  void close(const lsp::DidCloseTextDocumentParams &params) {
    std::scoped_lock lock(mutex);
    if (OpenFile *file = find(params.textDocument.uri)) {
      forget(*file);
      publish(*file);
      files.erase(params.textDocument.uri.uri());
    }
  }

  void ask(const lsp::URIForFile &uri, Callback<json::Value> reply,
           OpenFile::Question question) {
    std::scoped_lock lock(mutex);
    OpenFile *file = find(uri);
    if (file && !file->reading)
      file->waiting.emplace_back(std::move(question), std::move(reply));
    else
      reply(file ? question(*file->reading) : nullptr);
  }

  /// Answers from the use of a name at the position, and from its definition.
  template <typename Answer>
  void askAboutName(const lsp::TextDocumentPositionParams &params,
                    Callback<json::Value> reply, const Answer &answer) {
    ask(params.textDocument.uri, std::move(reply),
        [at = params.position,
         answer](const json::Object &reading) -> json::Value {
          const json::Array *uses = reading.getArray("uses");
          for (const json::Value &entry : uses ? *uses : none) {
            const json::Object &use = *entry.getAsObject();
            lsp::Range range;
            if (json::Path::Root root;
                fromJSON(*use.get("range"), range, root) && range.start <= at &&
                at <= range.end)
              return answer(use,
                            *(*reading.getArray(
                                "definitions"))[*use.getInteger("definition")]
                                 .getAsObject());
          }
          return nullptr;
        });
  }

  void findDefinition(const lsp::TextDocumentPositionParams &params,
                      Callback<json::Value> reply) {
    askAboutName(params, std::move(reply),
                 [uri = params.textDocument.uri](
                     const json::Object &, const json::Object &definition) {
                   return json::Object{{"uri", uri},
                                       {"range", *definition.get("range")}};
                 });
  }

  void hover(const lsp::TextDocumentPositionParams &params,
             Callback<json::Value> reply) {
    askAboutName(
        params, std::move(reply),
        [](const json::Object &use, const json::Object &definition) {
          return json::Object{
              {"contents", json::Object{{"kind", "plaintext"},
                                        {"value", *definition.get("hover")}}},
              {"range", *use.get("range")}};
        });
  }

  void listSymbols(const lsp::DocumentSymbolParams &params,
                   Callback<json::Value> reply) {
    ask(params.textDocument.uri, std::move(reply),
        [](const json::Object &reading) {
          const json::Value *symbols = reading.get("symbols");
          return symbols ? *symbols : nullptr;
        });
  }

  /// Without a file as its argument, a command is for all.
  void execute(const RawParams &params, Callback<json::Value> reply) {
    std::scoped_lock lock(mutex);
    std::optional<StringRef> command = params.fields.getString("command");
    if (command != verifyCommand && command != cancelCommand)
      return reply(make_error<lsp::LSPError>("there is no such command",
                                             lsp::ErrorCode::InvalidParams));
    const json::Array *arguments = params.fields.getArray("arguments");
    for (auto &[uri, file] : files)
      if (!arguments || arguments->empty() ||
          arguments->front().getAsString() == uri)
        command == verifyCommand ? verify(file) : stopRun(file);
    reply(nullptr);
  }

  void cancelProgress(const RawParams &params) {
    std::scoped_lock lock(mutex);
    for (auto &[uri, file] : files)
      if (params.fields.getString("token") == file.token)
        stopRun(file);
  }

  static inline const json::Array none;

  double seconds;
  lsp::OutgoingNotification<json::Value> publishDiagnostics, showProgress;
  lsp::OutgoingRequest<json::Value> createProgress;
  bool hasProgress = false;
  /// For all below.
  std::mutex mutex;
  StringMap<OpenFile> files;
  /// The tokens of the runs whose beginning was reported.
  StringSet<> shown;
  uint64_t runs = 0;
  Tasks tasks{mutex};
};

} // namespace

int cprog::serve(double seconds) {
  lsp::JSONTransport transport(stdin, outs());
  lsp::MessageHandler handler(transport);
  Server server(handler, seconds);
  bool hasEnded = !errorToBool(transport.run(handler));
  return hasEnded && server.wasShutDown ? 0 : 1;
}
