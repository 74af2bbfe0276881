#ifndef CPROG_LIB_IMPORT_NET_XML_H
#define CPROG_LIB_IMPORT_NET_XML_H

#include "../Reporter.h"

#include "cprog/Math/Integer.h"

#include <pugixml.hpp>

namespace cprog {

using Element = pugi::xml_node;

/// Without the prefix of its namespace.
llvm::StringRef tagOf(Element element);
inline auto elementsIn(Element parent) {
  return llvm::make_filter_range(
      llvm::make_range(parent.begin(), parent.end()),
      [](Element node) { return node.type() == pugi::node_element; });
}
/// Null if there is none.
Element childOf(Element parent, llvm::StringRef tag);
/// Both without the blanks around them.
std::string textIn(Element element);
llvm::StringRef attributeOf(Element element, const char *name);

/// An XML document, and the places of its elements. It never opens another
/// file, and refuses to define entities.
class XmlFile {
public:
  XmlFile(const Source &source, Reporter &reporter);

  /// Null after an error.
  Element root() const { return top; }
  /// Quick if it is asked in the order of the file.
  Place placeOf(Element element);
  mlir::InFlightDiagnostic error(Element element) {
    return reporter.error(placeOf(element));
  }
  mlir::InFlightDiagnostic warning(Element element) {
    return mlir::emitWarning(reporter.locate(placeOf(element)));
  }
  std::optional<Integer> readCount(llvm::StringRef text,
                                   const llvm::Twine &what, Element element);

  Reporter &reporter;

private:
  Place placeAt(size_t offset);
  bool check();

  const Source &source;
  pugi::xml_document document;
  Element top;
  size_t lastOffset = 0;
  Place lastPlace{1, 1};
};

} // namespace cprog

#endif // CPROG_LIB_IMPORT_NET_XML_H
