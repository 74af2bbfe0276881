#ifndef CPROG_IMPORT_IMPORT_H
#define CPROG_IMPORT_IMPORT_H

#include "cprog/Import/Horn.h"
#include "cprog/Import/NameIndex.h"
#include "cprog/Import/Net.h"
#include "cprog/Import/Source.h"
#include "cprog/Math/Condition.h"
#include "cprog/Math/Polynomials.h"

#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/OwningOpRef.h"

namespace cprog {

enum class Format : uint8_t {
  CProg,
  Dioph,
  Spec,
  Mlir,
  Horn,
  LLVM,
  C,
  Pnml,
  Lola,
  Tts
};

/// The format with this name or suffix, in any case and without the dot.
std::optional<Format> formatNamed(llvm::StringRef name);

/// By the suffix of the path. Standard input, `-`, is a `.cprog` file.
std::optional<Format> formatOf(llvm::StringRef path);

/// New values for top-level constants.
using Defines = std::map<std::string, Integer>;

/// What a `.dioph` file says. Its program has a counter for each unknown, with
/// the same name, that starts at the unknown's value.
struct Equations {
  Polynomials polynomials;
  /// Each name with its variable.
  std::vector<std::pair<std::string, unsigned>> unknowns;
  /// Includes that natural unknowns are not negative.
  Condition condition;

  /// Takes one value per unknown.
  bool areSolvedBy(llvm::ArrayRef<Integer> solution) const;
  Integer valueOf(const LinearExpr &polynomial,
                  llvm::ArrayRef<Integer> solution) const;

  struct Line {
    LinearExpr left;
    Relation relation;
    LinearExpr right;
    Extent extent;
  };
  std::vector<Line> lines;

  /// A variable that stands for a power of a constant above 1.
  struct Power {
    unsigned variable;
    Integer base;
    /// The variable of a natural unknown, or of an earlier power.
    unsigned exponent;
    Place at;
  };
  std::vector<Power> powers;
};

struct Imported {
  /// Null after an error, which was emitted as a diagnostic.
  mlir::OwningOpRef<mlir::ModuleOp> module;
  std::optional<Equations> equations;
  /// The statements of a program, each up to its first block, or the rules of a
  /// model.
  std::vector<Extent> statements;
  /// The top-level ones.
  Defines constants;
  std::shared_ptr<const HornClauses> clauses;
  std::shared_ptr<const SourceNet> net;
};

/// Reads a text format into one `cprog.program`, or parses and verifies MLIR
/// in the dialects that `context` knows. Bytecode needs them in its registry,
/// and is read in a child process. So are LLVM IR and, after clang, C: they
/// give the `llvm` dialect, and need `registerCodeDialects`.
Imported importSource(const Source &source, Format format,
                      mlir::MLIRContext *context, const Defines &defines = {});
Imported importSource(const Source &source, Format format,
                      mlir::MLIRContext *context, const Defines &defines,
                      llvm::ArrayRef<std::string> clangFlags);

/// Reads the source with its diagnostics, and gives the names of a program,
/// equations, a model or a LoLA net, as far as errors allow.
NameIndex indexSource(const Source &source, Format format,
                      mlir::MLIRContext *context);

/// Those that `lift-to-cprog` knows, and those that tend to come with them.
void registerCodeDialects(mlir::DialectRegistry &registry);

/// Appends the equations as a program without statements, as `cprog-compare`
/// takes them. Fails after an error, and leaves the module as it was.
std::optional<Equations> importEquations(const Source &source,
                                         mlir::ModuleOp module,
                                         llvm::StringRef name);

/// Puts a condition on the counters and `constants` in place of the target of a
/// `cprog.program` or a `vass.system`.
mlir::LogicalResult replaceTarget(mlir::Operation *subject,
                                  const Source &condition,
                                  const Defines &constants = {});
/// The same for the program of a net, whose places also go by their names, and
/// may stand in double quotes.
mlir::LogicalResult replaceTargetOfNet(mlir::Operation *subject,
                                       const Source &condition,
                                       const SourceNet &net);
/// The same for a condition that is read already.
void setTarget(mlir::Operation *subject, const Condition &target,
               mlir::Location at);

/// Reads arguments such as `N=10^6`. Prints an error and fails on a bad one.
std::optional<Defines> readDefines(llvm::ArrayRef<std::string> arguments,
                                   llvm::raw_ostream &errors);

/// Whether `text` is spelt like a name or keyword of the language.
bool isWord(llvm::StringRef text);
bool isKeyword(llvm::StringRef word);

} // namespace cprog

#endif // CPROG_IMPORT_IMPORT_H
