#include "Output.h"

#include "Options.h"

#include "llvm/Support/FileSystem.h"

#include <csignal>
#include <unistd.h>

using namespace llvm;
namespace fs = llvm::sys::fs;

static std::error_code writeTo(int descriptor, StringRef text) {
  raw_fd_ostream os(descriptor, /*shouldClose=*/false, /*unbuffered=*/true);
  os << text;
  std::error_code error = os.error();
  os.clear_error();
  return error;
}

static std::error_code writeAndClose(int descriptor, StringRef text) {
  std::error_code error = writeTo(descriptor, text);
  if (close(descriptor) != 0 && !error)
    error = errnoAsErrorCode();
  return error;
}

static std::error_code replaceFile(StringRef path, StringRef text) {
  SmallString<128> real(path), temporary;
  ErrorOr<fs::perms> permissions = fs::getPermissions(path);
  if (permissions)
    if (std::error_code error = fs::real_path(path, real))
      return error;
  // `createUniqueFile` would replace each `%` in the path.
  int descriptor = -1;
  std::error_code error = std::make_error_code(std::errc::file_exists);
  for (unsigned i = 0; error == std::errc::file_exists; ++i) {
    temporary = (real + "." + Twine(getpid() + i) + ".tmp").str();
    error = fs::openFileForWrite(temporary, descriptor, fs::CD_CreateNew);
  }
  if (error)
    return error;
  error = writeAndClose(descriptor, text);
  if (!error && permissions)
    error = fs::setPermissions(temporary, *permissions);
  if (!error)
    error = fs::rename(temporary, real);
  if (error)
    unlink(temporary.c_str());
  return error;
}

static std::error_code writeFile(StringRef path, StringRef text) {
  if (fs::exists(path) && !fs::is_regular_file(path)) {
    int descriptor = -1;
    std::error_code error = fs::openFileForWrite(path, descriptor);
    return error ? error : writeAndClose(descriptor, text);
  }
  // Ctrl-C now would leave the temporary file behind.
  auto previous = std::signal(SIGINT, SIG_IGN);
  std::error_code error = replaceFile(path, text);
  std::signal(SIGINT, previous);
  return error;
}

bool cprog::writeOutput(StringRef path, StringRef text) {
  std::error_code error =
      path == "-" ? writeTo(STDOUT_FILENO, text) : writeFile(path, text);
  if (error)
    reportError("cannot write " +
                (path == "-" ? "to standard output" : "'" + path.str() + "'") +
                ": " + error.message());
  return !error;
}

void cprog::exitNow(int status) { _exit(status); }
