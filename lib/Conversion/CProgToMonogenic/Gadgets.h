#ifndef CPROG_LIB_CONVERSION_CPROGTOMONOGENIC_GADGETS_H
#define CPROG_LIB_CONVERSION_CPROGTOMONOGENIC_GADGETS_H

#include "Segments.h"

namespace cprog {

/// Builds a system without guards from the loops of section 7.2. A program's
/// counter lives in a *cell*, a counter of the system. The target demands 0 of
/// every cell that no counter lives in at the end, so leaving a cell tests it.
class Gadgets {
public:
  /// A point on a path through the system.
  struct Cursor {
    unsigned state;
    /// By counter; none while it is known to be 0.
    std::vector<std::optional<unsigned>> cells;
    /// The step, if any, whose matrix may erase what a later test must see.
    mlir::Operation *lossy = nullptr;
  };

  Gadgets(vass::SystemOp system, const Declarations &declared);

  /// Sets the statement that the following gadgets stand for.
  void at(mlir::Operation *statement) { op = statement; }
  Cursor start();
  unsigned addState();
  unsigned addCell(llvm::StringRef name);
  unsigned addCellFor(unsigned counter);
  unsigned cellOf(Cursor &cursor, unsigned counter);

  /// The update is on cells. Its matrix becomes a block of the shared one.
  void connect(unsigned from, unsigned to, const Update &update = {},
               llvm::ArrayRef<Choice> choices = {});
  void step(Cursor &cursor, const Update &update,
            llvm::ArrayRef<Choice> choices = {});
  /// Moves a counter's value, of either sign, to another cell.
  void relocate(Cursor &cursor, unsigned counter, unsigned cell);

  void assume(Cursor &cursor, const Condition &condition);
  void assign(Cursor &cursor, const Update &update);
  void transfer(Cursor &cursor, unsigned source, const Integer &factor,
                unsigned destination);
  void multiply(Cursor &cursor, const Product &product);

  void finish(const Cursor &end);

private:
  struct Edge {
    unsigned from, to;
    bool usesMatrix;
    Vector offset;
    llvm::SmallVector<Choice, 2> choices;
    mlir::Location location;
  };

  void loop(Cursor &cursor, llvm::ArrayRef<Update> bodies);
  /// Empties a cell, and adds multiples of its value to others.
  void drain(Cursor &cursor, unsigned cell, Vector into, bool eitherSign);
  /// Adds each counter's value to cells, and keeps it unless it is `consumed`.
  void distribute(Cursor &cursor, std::map<unsigned, Vector> shares,
                  llvm::function_ref<bool(unsigned)> consumed);
  void square(Cursor &cursor, unsigned cell, const Vector &into);
  void noteEnds(const Cursor &end);

  vass::SystemBuilder builder;
  const Declarations &declared;
  vass::SystemOp system;
  mlir::Operation *op;
  /// By top-level counter, its first cell. They come first to get its name.
  std::map<unsigned, unsigned> unusedNamesakes;
  std::vector<Edge> edges;
  Update matrix;
  unsigned firstState = 0;
  /// By cell: whether the start, and the end, may find it other than 0.
  std::vector<bool> startsFree, endsFree;
  Condition init;
  std::vector<Condition> tests;
};

} // namespace cprog

#endif // CPROG_LIB_CONVERSION_CPROGTOMONOGENIC_GADGETS_H
