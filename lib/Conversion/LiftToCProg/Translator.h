#ifndef CPROG_LIB_CONVERSION_LIFTTOCPROG_TRANSLATOR_H
#define CPROG_LIB_CONVERSION_LIFTTOCPROG_TRANSLATOR_H

#include "Names.h"
#include "Overview.h"

#include "mlir/IR/AffineMap.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/Dominance.h"
#include "mlir/Interfaces/DataLayoutInterfaces.h"

#include <map>

namespace cprog::lift {

inline constexpr Word indexWord{64, true}, dimensionWord{56, false};

/// A place in an allocation or a global.
struct Address {
  unsigned object;
  /// In bytes, if it is constant.
  std::optional<int64_t> offset;
};

/// What is known of an SSA value.
struct Operand {
  /// An integer, the sizes of a memref or a tensor, or the fields of a
  /// structure of integers.
  llvm::SmallVector<Term, 1> parts;
  /// Unless this holds, the value is poison.
  Term isDefined = 1;
  std::optional<Address> address;
};
using Operands = llvm::SmallVector<Operand, 2>;

/// 0 for a type that is no integer, or too wide.
unsigned bitsOf(mlir::Type type);
/// Those of each part of an operand.
llvm::SmallVector<unsigned> bitsOfParts(mlir::Type type);

struct Translation {
  Flow flow;
  /// Each once for each call of its function.
  std::vector<Statement> assertions;
};

/// Walks through functions, and into those that they call. It only reads them.
class Translator {
public:
  /// The operation tells the data layout.
  Translator(const Overview &overview, mlir::Operation *op)
      : overview(overview), builder(op->getContext()),
        layout(mlir::DataLayout::closest(op)), flow(result.flow) {}

  /// A run starts in any of the entries. If `isFirstCall`, no function has
  /// changed the globals before.
  Translation translate(llvm::ArrayRef<mlir::FunctionOpInterface> entries,
                        bool isFirstCall) &&;

private:
  using Kind = Statement::Kind;
  using Body = llvm::function_ref<void()>;
  /// Takes a terminator that leaves its region.
  using Leave = llvm::function_ref<void(mlir::Operation *)>;

  /// A point where paths meet, with variables for the values that they bring.
  struct Junction {
    unsigned node;
    llvm::SmallVector<llvm::SmallVector<unsigned, 1>> variables;
  };

  /// One call of a function.
  struct Frame {
    Frame *caller = nullptr;
    unsigned symbol = 0;
    mlir::LocationAttr calledAt;
    /// Whether the call stands for all of its statements.
    bool isHidden = false;
    llvm::DenseMap<mlir::Value, Operand> values{0};
  };

  // Translator.cpp
  void translateOp(mlir::Operation *op);
  void translateOther(mlir::Operation *op);
  void locate(mlir::Location location);
  void add(Statement statement);
  void assign(unsigned variable, const Term &value);
  void require(const Term &condition);
  void assertThat(const Term &condition, mlir::Operation *op);
  /// A run that gets here depends on what is not modelled.
  void doubt(const llvm::Twine &what);
  Term havoc(Variable variable, Kind kind, const llvm::Twine &what = "");
  /// Any value of its type.
  Operand anyFor(mlir::Value value, Kind kind, llvm::StringRef name,
                 const llvm::Twine &what = "");
  void leaveOpen(mlir::ValueRange values, const llvm::Twine &what);
  Term inVariable(const Term &term, unsigned bits);

  Operand operandOf(mlir::Value value);
  /// For a use that is undefined on poison.
  Term use(mlir::Value value);
  /// The same for values that go into variables or to other functions.
  Operand handOn(mlir::Value value);
  Operands handOn(mlir::ValueRange values);
  void bind(mlir::Value value, Operand operand);
  void bind(mlir::ValueRange values, llvm::ArrayRef<Operand> operands);
  void bind(mlir::Value value, const Term &term);

  // Branches.cpp
  void translateRegion(mlir::Region &region, llvm::ArrayRef<Operand> arguments,
                       Leave leave);
  void translateBranch(
      mlir::Operation *op,
      llvm::function_ref<void(mlir::Block *, llvm::ArrayRef<Operand>)> goTo);
  void jump(unsigned node);
  void stop();
  Junction junctionFor(mlir::ValueRange values);
  void jump(const Junction &junction, llvm::ArrayRef<Operand> operands);
  Operands valuesAt(const Junction &junction) const;
  /// Both bodies must end in a jump or a stop. It leaves no node at hand.
  void branch(const Term &condition, Body then, Body otherwise,
              llvm::StringRef thenLabel = "", llvm::StringRef elseLabel = "");
  /// Lets a run take the body, which ends as in `branch`, or go on without.
  void maybe(Body body);

  // Regions.cpp
  struct Span {
    Term lower, upper, step;
    Word word;
  };
  bool translateStructured(mlir::Operation *op);
  void translateCases(mlir::Operation *op, llvm::ArrayRef<Term> conditions,
                      llvm::ArrayRef<mlir::Region *> regions);
  void translateFor(mlir::Operation *op, const Span &span,
                    mlir::ValueRange initial);
  void translateWhile(mlir::Operation *op);
  void translateParallel(mlir::Operation *op, llvm::ArrayRef<Span> spans);
  void count(const Span &span, mlir::Value induction, Body body);
  void translateOpaqueRegions(mlir::Operation *op);

  // Calls.cpp
  void translateCall(mlir::Operation *op);
  void call(unsigned symbol, mlir::Operation *op, const Operands &arguments);
  void callUndefined(unsigned symbol, mlir::Operation *op);
  bool mayInline(unsigned symbol, mlir::Operation *op) const;
  void translateBody(unsigned symbol, llvm::ArrayRef<Operand> arguments,
                     Leave leave);
  void enter(mlir::FunctionOpInterface entry);
  /// Goes to a copy of the function that all such calls share, and never
  /// returns.
  void descendInto(unsigned symbol, llvm::ArrayRef<Operand> arguments);
  void enterEscapedFunctions();

  // Arithmetic.cpp
  class Arithmetic;
  bool translateArithmetic(mlir::Operation *op);
  /// Requires that the divisor is not 0.
  Term floorOf(const Term &dividend, const Term &divisor, unsigned bits);

  // Indices.cpp
  bool translateIndices(mlir::Operation *op);
  Term indexOf(mlir::OpFoldResult index);
  Term evaluate(mlir::AffineExpr expr, llvm::ArrayRef<Term> operands,
                unsigned dimensions);
  llvm::SmallVector<Term> evaluate(mlir::AffineMap map,
                                   mlir::ValueRange operands);
  Term extremeOf(Term::Kind kind, mlir::AffineMap map,
                 mlir::ValueRange operands);
  void translateDimension(mlir::Operation *op);
  void inferShapes(mlir::Operation *op);

  // Memory.cpp
  struct Cell {
    int64_t bytes;
    /// None unless it holds an integer.
    std::optional<unsigned> variable;
    Declaration declaration;
  };
  struct Object {
    mlir::Operation *op;
    /// Gives the cells their first values.
    unsigned node = 0;
    mlir::LocationAttr at;
    unsigned opaqueDepth = 0;
    bool isHidden = false;
    /// Whether others may write it, and whether nothing of it is modelled.
    bool isExposed = false, isMemory = false;
    std::map<int64_t, Cell> cells;
    /// For the slot of a pointer that is stored once.
    std::optional<Address> pointer;
    bool wasRead = false;
  };
  /// A node at which unknown code may write.
  struct Clobber {
    unsigned node;
    mlir::LocationAttr at;
    std::optional<unsigned> callee;
    bool reachesLocals;
  };
  struct Access {
    unsigned node, position, object;
  };
  bool translateMemory(mlir::Operation *op);
  void allocateObject(mlir::Operation *op);
  Address addressOfGlobal(unsigned symbol);
  std::optional<unsigned> cellFor(const Address &address, mlir::Type type);
  void load(mlir::Value loaded, const Operand &from);
  void store(mlir::Value stored, const Operand &into);
  void expose(const Operand &operand);
  unsigned reserveNode();
  void clobber(std::optional<unsigned> callee = {}, bool reachesLocals = false);
  void initialise(const Object &object, bool isFirstCall);
  void fillIn(const Clobber &clobber, const std::vector<bool> &isReached);
  void finishMemory(bool isFirstCall);

  const Overview &overview;
  mlir::Builder builder;
  mlir::DataLayout layout;
  mlir::DominanceInfo dominance;
  Translation result;
  Flow &flow;

  Frame *frame = nullptr;
  unsigned current = 0;
  mlir::LocationAttr at;
  /// The file whose lines the user sees.
  mlir::StringAttr file;
  size_t operations = 0;
  unsigned loopDepth = 0, opaqueDepth = 0, nesting = 0;
  /// Whether only the sequential order of parallel loops matters here.
  bool isSequential = false;

  /// By symbol, in the order of their first use.
  llvm::MapVector<unsigned, Junction> sharedCopies;
  std::vector<Object> objects;
  /// By symbol.
  llvm::DenseMap<unsigned, unsigned> globals;
  std::vector<Clobber> clobbers;
  std::vector<Access> loads;
  /// The objects with variables.
  std::vector<unsigned> modelled;
  /// The node in which globals get what earlier calls may have left.
  unsigned laterCall = 0;
};

} // namespace cprog::lift

#endif // CPROG_LIB_CONVERSION_LIFTTOCPROG_TRANSLATOR_H
