#include "cprog/Import/Source.h"

#include "cprog/Import/Limits.h"

#include "mlir/Bytecode/BytecodeReader.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBufferRef.h"

using namespace llvm;
using namespace cprog;

static void appendCharacter(std::string &text, unsigned codePoint) {
  std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> bytes;
  char *end = bytes.data();
  if (ConvertCodePointToUTF8(codePoint, end))
    text.append(bytes.data(), end);
  else
    text += "\uFFFD";
}

/// Without a mark, UTF-16 shows in the zero byte of its first character.
static std::optional<std::string> fromUtf16(StringRef bytes) {
  if (bytes.size() < 2 || bytes.size() % 2 != 0)
    return std::nullopt;
  std::string marked;
  if (hasUTF16ByteOrderMark({bytes.data(), bytes.size()}))
    marked = bytes.str();
  else if ((bytes[0] == 0) != (bytes[1] == 0))
    marked = ((bytes[0] == 0 ? "\xFE\xFF" : "\xFF\xFE") + bytes).str();
  std::string text;
  if (marked.empty() ||
      !convertUTF16ToUTF8String(ArrayRef(marked.data(), marked.size()), text))
    return std::nullopt;
  return text;
}

static unsigned fromWindows1252(unsigned char byte) {
  // Elsewhere it agrees with Latin-1.
  static constexpr std::u16string_view from0x80 =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  return byte < 0xA0 ? from0x80[byte - 0x80] : byte;
}

Source::Source(std::string name, StringRef bytes)
    : fileName(std::move(name)), lineStarts{0} {
  if (mlir::isBytecode({bytes, ""}) || bytes.starts_with("BC\xC0\xDE") ||
      bytes.starts_with("\xDE\xC0\x17\x0B"))
    binary = bytes;
  std::optional<std::string> converted = fromUtf16(bytes);
  if (converted)
    bytes = *converted;
  bytes.consume_front("\xEF\xBB\xBF");
  decoded.reserve(bytes.size());
  while (!bytes.empty()) {
    size_t length = 1;
    unsigned char lead = bytes[0];
    if (lead == '\n' || lead == '\r') {
      length = bytes.starts_with("\r\n") ? 2 : 1;
      decoded += '\n';
      lineStarts.push_back(decoded.size());
    } else if (lead < 0x80) {
      length = llvm::find_if(bytes,
                             [](unsigned char c) {
                               return c >= 0x80 || c == '\n' || c == '\r';
                             }) -
               bytes.begin();
      decoded += bytes.take_front(length);
    } else if (isLegalUTF8Sequence(bytes.bytes_begin(), bytes.bytes_end())) {
      length = getNumBytesForUTF8(lead);
      decoded += bytes.take_front(length);
    } else {
      appendCharacter(decoded, fromWindows1252(lead));
    }
    bytes = bytes.drop_front(length);
  }
}

ErrorOr<Source> Source::open(StringRef path) {
  bool isInput = path == "-";
  Expected<sys::fs::file_t> file = isInput
                                       ? sys::fs::getStdinHandle()
                                       : sys::fs::openNativeFileForRead(path);
  if (!file)
    return errorToErrorCode(file.takeError());
  scope_exit closer([&] {
    if (!isInput)
      std::ignore = sys::fs::closeFile(*file);
  });
  std::string bytes;
  std::array<char, 1 << 14> chunk;
  while (bytes.size() <= limits::fileBytes) {
    Expected<size_t> count = sys::fs::readNativeFile(*file, chunk);
    if (!count)
      return errorToErrorCode(count.takeError());
    if (*count == 0)
      return Source(isInput ? "<stdin>" : path.str(), bytes);
    bytes.append(chunk.data(), *count);
  }
  return std::make_error_code(std::errc::file_too_large);
}

std::string cprog::describeOpenError(std::error_code error) {
  if (error == std::errc::file_too_large)
    return "the file is too large; the limit is " +
           std::to_string(limits::fileBytes >> 20) + " MB";
  return "cannot read the file: " + error.message();
}

StringRef Source::line(unsigned number) const {
  if (number == 0 || number > lineStarts.size() || !binary.empty())
    return {};
  return StringRef(decoded).substr(lineStarts[number - 1]).split('\n').first;
}

std::string Source::excerpt(Extent extent) const {
  std::string text;
  for (unsigned number = extent.start.line; number <= extent.end.line;
       ++number) {
    StringRef rest = line(number);
    if (number == extent.end.line)
      rest = rest.drop_back(dropCharacters(rest, extent.end.column - 1).size());
    if (number == extent.start.line)
      rest = dropCharacters(rest, extent.start.column - 1);
    rest = rest.split('#').first.split("//").first.trim();
    text += ((text.empty() || rest.empty() ? "" : " ") + rest).str();
  }
  return text;
}

Place cprog::placeAfter(Place start, StringRef text) {
  for (size_t end; (end = text.find('\n')) != StringRef::npos;) {
    text = text.substr(end + 1);
    start = {start.line + 1, 1};
  }
  start.column += llvm::count_if(
      text, [](unsigned char byte) { return (byte & 0xC0) != 0x80; });
  return start;
}
