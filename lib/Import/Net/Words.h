#ifndef CPROG_LIB_IMPORT_NET_WORDS_H
#define CPROG_LIB_IMPORT_NET_WORDS_H

#include "../Reporter.h"

#include "cprog/Math/Integer.h"

namespace cprog {

/// The tokens of a format in which a name is anything between blanks and a few
/// marks.
class Words {
public:
  struct Syntax {
    /// Each is a word by itself.
    llvm::StringRef marks;
    /// Whether comments are `{ }` and `/* */`, or begin with `#`.
    bool hasBraces;
  };

  Words(const Source &source, Reporter &reporter, Syntax syntax);

  /// Empty at the end, and after the reader has stopped.
  llvm::StringRef peek() const { return word; }
  Place place() const { return start; }
  bool at(llvm::StringRef text) const { return word == text; }
  bool atName() const {
    return !word.empty() && !isMark[word.bytes_begin()[0]];
  }
  bool atNumber() const;
  llvm::StringRef take();
  bool accept(llvm::StringRef text);
  bool expect(llvm::StringRef text);
  std::optional<Integer> expectCount(const llvm::Twine &what);
  /// Reports that something else was expected here.
  mlir::InFlightDiagnostic expected(const llvm::Twine &what);

  Reporter &reporter;

private:
  void advance(size_t bytes);
  void skipBlanks();
  size_t lengthOfName() const;

  llvm::StringRef rest, word;
  Place start, here{1, 1};
  bool hasBraces;
  std::array<bool, 256> isMark{}, endsName{};
};

inline constexpr Words::Syntax lolaSyntax{",;:()}", true};

} // namespace cprog

#endif // CPROG_LIB_IMPORT_NET_WORDS_H
