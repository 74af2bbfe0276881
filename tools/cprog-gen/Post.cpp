#include "Reductions.h"

#include "mlir/IR/Location.h"
#include "llvm/Support/raw_ostream.h"

using namespace mlir;

/// Each bit doubles the counter, by a copy into `z` and a transfer back.
static void appendBits(char counter, StringRef bits, raw_ostream &os) {
  for (char bit : bits)
    os << "    z = " << counter << "; " << counter << ", z = " << counter
       << (bit == '1' ? " + z + 1, 0\n" : " + z, 0\n");
}

LogicalResult cprog::writePostProgram(ArrayRef<std::string> tiles,
                                      MLIRContext *context, raw_ostream &os) {
  os << "// Post correspondence: x and y spell words in binary, after a "
        "leading 1.\n"
        "counters x, y, z\ninit x == 1, y == 1\ntarget x == y, x > 1\n\nloop "
        "{\n"
        "  choose";
  for (auto [i, text] : llvm::enumerate(tiles)) {
    StringRef tile = text;
    if (tile.count('/') != 1 || tile.size() == 1 ||
        tile.find_first_not_of("01/") != StringRef::npos)
      return emitError(UnknownLoc::get(context), "the tile '")
             << tile << "' is not two words of 0 and 1 such as 10/011";
    os << (i == 0 ? "" : " or") << " { // " << tile << '\n';
    appendBits('x', tile.split('/').first, os);
    appendBits('y', tile.split('/').second, os);
    os << "  }";
  }
  os << "\n}\n";
  return success();
}
