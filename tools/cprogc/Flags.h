#ifndef CPROG_TOOLS_CPROGC_FLAGS_H
#define CPROG_TOOLS_CPROGC_FLAGS_H

#include "Options.h"

#include "llvm/Support/CommandLine.h"

namespace cprog {

namespace cl = llvm::cl;

/// The command line as it is typed.
struct Flags {
  cl::list<std::string> files{cl::Positional, cl::desc("FILE...")};
  cl::opt<std::string> from{
      "from", cl::value_desc("format"),
      cl::desc("Read cprog, dioph, spec, pnml, lola, tts, smt2, mlir, "
               "llvm or c, whatever the suffix")};
  cl::list<std::string> defines{"D", cl::Prefix, cl::value_desc("NAME=VALUE"),
                                cl::desc("Override a constant")};
  cl::opt<std::string> entry{
      "entry", cl::value_desc("name"),
      cl::desc("Start in this function, and not in main or any public one")};
  cl::list<std::string> clangFlags{
      "clang-flag", cl::value_desc("flag"),
      cl::desc("Pass this on to clang, such as -m32")};
  cl::opt<bool> json{"json", cl::desc("Print one JSON object per input")};
  cl::opt<Answers> answers{
      "answers", cl::value_desc("style"),
      cl::desc("Answer as a competition expects it: smtlib or mcc"),
      cl::values(clEnumValN(Answers::SmtLib, "smtlib",
                            "sat, unsat or unknown, and the model"),
                 clEnumValN(Answers::Contest, "mcc",
                            "FORMULA ID TRUE, FALSE or CANNOT_COMPUTE"))};
  cl::opt<double> timeout{
      "timeout", cl::init(60), cl::value_desc("seconds"),
      cl::desc(
          "Give up on an input after this time (default 60, 0 for never)")};
  cl::opt<unsigned> memory{
      "memory", cl::value_desc("MB"),
      cl::desc("Give up on an input past this memory (by default the jobs "
               "share half of what is available)")};
  cl::opt<unsigned> threads{
      "threads", cl::value_desc("N"),
      cl::desc("Run N engines at a time; with 1 the output is repeatable")};
  cl::opt<unsigned> jobs{"jobs", cl::init(1), cl::value_desc("N"),
                         cl::desc("Work on N inputs at a time; also -j N")};
  cl::opt<Verdict> expect{
      "expect", cl::value_desc("verdict"),
      cl::desc("Exit with 3 on another verdict: reachable, unreachable, "
               "equivalent or different"),
      cl::values(clEnumValN(Verdict::Reachable, "reachable", "A run exists"),
                 clEnumValN(Verdict::Unreachable, "unreachable", "None does"),
                 clEnumValN(Verdict::Equivalent, "equivalent",
                            "It encodes the equations"),
                 clEnumValN(Verdict::Different, "different", "It does not"))};
  cl::opt<std::string> encodes{
      "encodes", cl::value_desc("file"),
      cl::desc(
          "Compare the runs with the solutions of the equations in this file")};
  cl::opt<std::string> route{
      "route", cl::init("auto"), cl::value_desc("name"),
      cl::desc("Use only one of the routes below (default auto, for all)")};
  cl::opt<bool> listRoutes{"list-routes",
                           cl::desc("Describe the routes, in Markdown")};
  cl::opt<bool> strict{
      "strict",
      cl::desc("Look for mistakes of the engines, and make each an error")};
  cl::opt<bool> each{"each",
                     cl::desc("Answer for each assertion, and for the target")};
  cl::opt<std::string> property{
      "property", cl::value_desc("name"),
      cl::desc("Ask only about 'target', an assertion's LINE or LINE:COLUMN, "
               "or an id of --query")};
  cl::opt<std::string> query{
      "query", cl::value_desc("file"),
      cl::desc("Ask these formulas of a net: the contest's XML, LoLA's, or "
               "BFC's target")};
  cl::opt<std::string> target{
      "target", cl::value_desc("condition"),
      cl::desc("Ask for this in place of the input's own target")};
  cl::opt<bool> deadlock{"deadlock",
                         cl::desc("Ask for values on which no transition of a "
                                  "net, no rule of a model, or no round of the "
                                  "last loop, can run")};
  cl::opt<bool> wholeRun{"whole-run",
                         cl::desc("Show every step of a long witness")};
  cl::opt<bool> growingRepeats{
      "growing-repeats",
      cl::desc("With --json, let the count of a repeat vary with the round")};
  cl::opt<bool> colourWitness{
      "colour-witness",
      cl::desc("With --emit=dot, colour a run to the target")};
  cl::alias colorWitness{"color-witness", cl::aliasopt(colourWitness),
                         cl::desc("The same as --colour-witness")};
  cl::opt<bool> relax{"relax", cl::desc("Take the integer relaxation")};
  cl::opt<bool> classify{"classify",
                         cl::desc("Report the class and the monoid")};
  cl::opt<std::string> certificate{
      "certificate", cl::value_desc("file"),
      cl::desc("For unreachable or equivalent, write an SMT-LIB script that "
               "proves it")};
  cl::opt<std::string> check{
      "check", cl::value_desc("solver"), cl::ValueOptional,
      cl::desc("Print such a verdict only once cvc5 or z3, or this solver, has "
               "confirmed that script")};
  cl::opt<std::string> output{
      "o", cl::init("-"), cl::value_desc("file"),
      cl::desc("Write here and not to standard output")};
  cl::opt<Form> emit{
      "emit", cl::value_desc("form"),
      cl::desc("Compile to one of the forms below"),
      cl::values(
          clEnumValN(Form::Mlir, "mlir", "The cprog dialect"),
          clEnumValN(Form::Vass, "vass", "The affine Z-VASS"),
          clEnumValN(Form::ZVass, "zvass", "Identity matrices only"),
          clEnumValN(Form::OneCounter, "one-counter", "The one-counter net"),
          clEnumValN(Form::Monogenic, "monogenic", "One matrix and no guard"),
          clEnumValN(Form::CProg, "cprog", "Source text"),
          clEnumValN(Form::Dot, "dot", "The system for Graphviz"),
          clEnumValN(Form::SmtLib, "smtlib", "A formula, sat if reachable"),
          clEnumValN(Form::Relation, "relation", "The reachability relation"),
          clEnumValN(Form::Chc, "chc", "Horn clauses, sat if unreachable"),
          clEnumValN(Form::Pnml, "pnml", "A Petri net, if the input is one"),
          clEnumValN(Form::Std, "std", "Upstream MLIR dialects"),
          clEnumValN(Form::LLVM, "llvm", "LLVM IR"))};
  cl::opt<bool> help{"help", cl::desc("Show this text")};
  cl::alias shortHelp{"h", cl::aliasopt(help)};
  cl::opt<bool> version{"version", cl::desc("Show the version")};

  std::string helpText();
};

} // namespace cprog

#endif // CPROG_TOOLS_CPROGC_FLAGS_H
