#include "Xml.h"

#include "NetDraft.h"

#include "cprog/Import/Limits.h"

#include "llvm/ADT/StringExtras.h"

using namespace cprog;
using llvm::StringRef;

StringRef cprog::tagOf(Element element) {
  StringRef name = element.name();
  return name.substr(name.find(':') + 1);
}

Element cprog::childOf(Element parent, StringRef tag) {
  for (Element child : elementsIn(parent))
    if (tagOf(child) == tag)
      return child;
  return {};
}

/// Quick on what has no blanks around it.
static StringRef trimmed(StringRef text) {
  bool isBare = text.empty() ||
                (!llvm::isSpace(text.front()) && !llvm::isSpace(text.back()));
  return isBare ? text : text.trim();
}

std::string cprog::textIn(Element element) {
  std::string text;
  for (Element part : element)
    if (part.type() == pugi::node_pcdata || part.type() == pugi::node_cdata)
      text += part.value();
  return trimmed(text).str();
}

StringRef cprog::attributeOf(Element element, const char *name) {
  return trimmed(element.attribute(name).value());
}

XmlFile::XmlFile(const Source &source, Reporter &reporter)
    : reporter(reporter), source(source) {
  StringRef text = source.text();
  // The library would take it for the end of the file.
  if (size_t offset = text.find('\0'); offset != StringRef::npos) {
    reporter.error(placeAt(offset)) << "this is no XML: unexpected U+0000";
    return;
  }
  // `Source` has seen to the encoding and the line ends.
  pugi::xml_parse_result result = document.load_buffer(
      text.data(), text.size(),
      pugi::parse_cdata | pugi::parse_escapes | pugi::parse_doctype,
      pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory)
    llvm::report_bad_alloc_error("reading XML");
  if (!result)
    reporter.error(placeAt(std::min<size_t>(result.offset, text.size())))
        << "this is no well-formed XML: "
        << StringRef(result.description()).lower();
  else if (check())
    top = document.document_element();
}

/// Reports what the library lets pass.
bool XmlFile::check() {
  struct Checker : pugi::xml_tree_walker {
    bool for_each(Element &node) override {
      if (depth() >= static_cast<int>(limits::nesting))
        file->reporter.refuse(file->placeOf(node), "this is nested too deeply",
                              limits::nesting);
      else if (depth() == 0 && node.type() == pugi::node_element && ++roots > 1)
        file->error(node) << "this is no well-formed XML: a second root";
      else if (node.type() == pugi::node_doctype &&
               StringRef(node.value()).contains("<!"))
        file->error(node) << "a DOCTYPE may not define entities or defaults";
      return !file->reporter.hadError();
    }

    XmlFile *file = nullptr;
    unsigned roots = 0;
  } checker;
  checker.file = this;
  return document.traverse(checker);
}

Place XmlFile::placeAt(size_t offset) {
  StringRef text = source.text();
  if (offset < lastOffset)
    std::tie(lastOffset, lastPlace) = std::pair(0, Place{1, 1});
  StringRef passed = text.slice(std::exchange(lastOffset, offset), offset);
  lastPlace = placeAfter(lastPlace, passed);
  return lastPlace;
}

Place XmlFile::placeOf(Element element) {
  // The offset is that of the name, which follows `<`.
  return placeAt(std::max<ptrdiff_t>(element.offset_debug() - 1, 0));
}

std::optional<Integer>
XmlFile::readCount(StringRef text, const llvm::Twine &what, Element element) {
  text.consume_front("+");
  return cprog::readCount(
      text, what, [&] { return placeOf(element); }, reporter);
}
