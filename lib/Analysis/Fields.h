#ifndef CPROG_LIB_ANALYSIS_FIELDS_H
#define CPROG_LIB_ANALYSIS_FIELDS_H

#include "cprog/Math/Integer.h"
#include "cprog/Math/Place.h"

#include "mlir/IR/BuiltinAttributes.h"
#include "mlir/IR/OperationSupport.h"

namespace cprog {

/// The entries of a dictionary attribute. Numbers are decimal strings.
class Fields {
public:
  explicit Fields(mlir::MLIRContext *context) : context(context) {}
  explicit Fields(mlir::DictionaryAttr attr)
      : context(attr.getContext()), entries(attr) {}

  mlir::MLIRContext *getContext() const { return context; }
  mlir::DictionaryAttr build() const { return entries.getDictionary(context); }

  void add(llvm::StringRef name, mlir::Attribute value) {
    entries.append(name, value);
  }
  /// Leaves out an empty text.
  void addText(llvm::StringRef name, llvm::StringRef text) {
    if (!text.empty())
      add(name, mlir::StringAttr::get(context, text));
  }
  void addNumber(llvm::StringRef name, const std::optional<Integer> &number) {
    if (number)
      addText(name, number->str());
  }
  void addPlace(llvm::StringRef name, std::optional<Place> place) {
    if (place)
      addText(name, place->str());
  }

  template <typename T>
  T get(llvm::StringRef name) const {
    return llvm::dyn_cast_or_null<T>(entries.get(name));
  }
  /// The members of an array that have this type.
  template <typename T>
  llvm::SmallVector<T> list(llvm::StringRef name) const {
    llvm::SmallVector<T> members;
    if (auto array = get<mlir::ArrayAttr>(name))
      for (mlir::Attribute member : array)
        if (auto typed = llvm::dyn_cast<T>(member))
          members.push_back(typed);
    return members;
  }
  std::string text(llvm::StringRef name) const {
    auto value = get<mlir::StringAttr>(name);
    return value ? value.str() : "";
  }
  std::optional<Integer> number(llvm::StringRef name) const {
    return Integer::parse(text(name));
  }
  std::optional<Place> place(llvm::StringRef name) const {
    std::string spelt = text(name);
    auto [line, column] = llvm::StringRef(spelt).split(':');
    Place place;
    if (line.getAsInteger(10, place.line) ||
        column.getAsInteger(10, place.column))
      return std::nullopt;
    return place;
  }

private:
  mlir::MLIRContext *context;
  mlir::NamedAttrList entries;
};

} // namespace cprog

#endif // CPROG_LIB_ANALYSIS_FIELDS_H
