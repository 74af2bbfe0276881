#include "Job.h"

#include "cprog/Bridge/Bridge.h"
#include "cprog/Conversion/Passes.h"
#include "cprog/Dialect/CProg/Marks.h"
#include "cprog/Export/Export.h"
#include "cprog/Pipelines/Pipelines.h"
#include "cprog/Transforms/Passes.h"

using namespace mlir;
using namespace cprog;

static bool needsProgram(Form form) {
  return llvm::is_contained(
      {Form::Mlir, Form::CProg, Form::Monogenic, Form::Std, Form::LLVM}, form);
}

static void buildLowering(OpPassManager &passes, Form form) {
  if (needsProgram(form))
    passes.addPass(createConvertVASSToCProg());
  switch (form) {
  case Form::Mlir:
  case Form::CProg:
    return;
  case Form::ZVass:
    return buildZVASSPipeline(passes);
  case Form::OneCounter:
    return buildOneCounterPipeline(passes);
  case Form::Monogenic:
    return passes.addPass(createConvertCProgToMonogenic());
  case Form::Std:
    return passes.addPass(createConvertCProgToStd());
  case Form::LLVM:
    return buildLLVMPipeline(passes);
  case Form::Pnml:
    // A transition that changes nothing still rules out a deadlock.
    return passes.addPass(createConvertCProgToVASS());
  case Form::Vass:
  case Form::Dot:
    return buildVASSPipeline(passes);
  case Form::SmtLib:
  case Form::Relation:
  case Form::Chc:
    buildVASSPipeline(passes);
    return passes.addPass(createVASSFuse());
  }
}

LogicalResult Job::writeColouredDot(raw_ostream &os) {
  System shown = readSystem(systemOp());
  if (failed(apply([](OpPassManager &passes) {
        passes.addPass(createVASSNumberChoices());
      })))
    return failure();
  System numbered = readSystem(systemOp());
  VASSReachOptions reach = reachOptions();
  reach.growingRepeats = false;
  if (failed(lowerAndReach(reach)))
    return failure();
  SourceAnswer answer = *readVerdict(systemOp());
  if (answer.verdict == Verdict::Reachable) {
    if (std::optional<Run> run = followChoices(numbered, answer.choices)) {
      writeDotWithRun(shown, *run, os);
      return success();
    }
  }
  emitWarning(subject()->getLoc(), "there is no witness to colour: ")
      << (answer.verdict == Verdict::Unreachable ? "the target is unreachable"
                                                 : answer.reason);
  writeDot(shown, os);
  return success();
}

/// A relation has the runs to the end, whatever `init` and `target` say.
static void dropQuestion(Operation *root) {
  root->walk([](Operation *op) {
    if (auto init = dyn_cast<InitOp>(op))
      init.setConditionAttr(ConditionAttr::get(op->getContext(), Condition()));
    else if (isa<TargetOp>(op))
      op->erase();
  });
}

LogicalResult Job::write(Form form, raw_ostream &os) {
  if (form == Form::SmtLib)
    return writeSmtLib(readSystem(systemOp()), subject()->getLoc(), os);
  if (form == Form::Relation)
    return writeRelation(readSystem(systemOp()), subject()->getLoc(), os);
  if (form == Form::Pnml)
    return writePnml(readSystem(systemOp()), input.net.get(),
                     subject()->getLoc(), os);
  if (form == Form::LLVM)
    return writeLLVMIR(*input.module, os);
  if (form == Form::Dot && options.colourWitness)
    return writeColouredDot(os);
  if (form == Form::Dot)
    writeDot(readSystem(systemOp()), os);
  else if (form == Form::Chc)
    writeChc(readSystem(systemOp()), os);
  else if (form == Form::CProg)
    writeCProg(cast<ProgramOp>(subject()), os);
  else
    input.module->print(os, OpPrintingFlags().assumeVerified());
  return success();
}

LogicalResult Job::compile(Form form) {
  enter("compiling");
  if (Operation *havoc = findMarked(subject(), marks::unmodelled);
      havoc && form != Form::Mlir)
    emitWarning(havoc->getLoc()) << nameOfUnmodelled(havoc)
                                 << " is not modelled, so the output may have "
                                    "runs that the code has not";
  if (form == Form::Relation && isa<ProgramOp>(subject())) {
    if (failed(keep({}, listProperties())))
      return failure();
    dropQuestion(subject());
  }
  if (options.relax && failed(apply(buildRelaxPipeline)))
    return failure();
  // Callers of the native code of a system look for `cprog_main`.
  if (isa<vass::SystemOp>(subject()) && needsProgram(form))
    systemOp().setSymName("main");
  if (failed(
          apply([&](OpPassManager &passes) { buildLowering(passes, form); })))
    return failure();
  llvm::raw_string_ostream os(report.compiled);
  return write(form, os);
}
