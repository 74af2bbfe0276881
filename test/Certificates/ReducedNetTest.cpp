#include "cprog/Analysis/Results.h"
#include "cprog/Bridge/Trails.h"
#include "cprog/Import/Import.h"
#include "cprog/Pipelines/Pipelines.h"
#include "cprog/Smt/Check.h"

#include <gtest/gtest.h>

using namespace cprog;

TEST(Certificate, StatesTheNetBeforeAReductionThatItTrusts) {
  mlir::MLIRContext context;
  mlir::DialectRegistry registry;
  registerDialects(registry);
  context.appendDialectRegistry(registry);
  Source source("a.cprog", "naturals a, b, c; init a == 3; target c >= 4\n"
                           "loop { choose { a, b += -1, 1 }\n"
                           "       or { b, c += -1, 1 } }");
  auto whole = importSource(source, Format::CProg, &context).module;
  auto systemIn = [](mlir::ModuleOp module) {
    return llvm::cast<vass::SystemOp>(module.getBody()->front());
  };
  mlir::PassManager first(&context), second(&context);
  buildOriginPipeline(first);
  buildSimplifyPipeline(first);
  ASSERT_TRUE(mlir::succeeded(first.run(*whole)));
  mlir::OwningOpRef<mlir::ModuleOp> reduced = whole->clone();
  systemIn(*reduced)->removeDiscardableAttr(originMark);
  buildReducePipeline(second);
  second.addPass(createVASSReach({.certify = true}));
  ASSERT_TRUE(mlir::succeeded(second.run(*reduced)));

  Budget unlimited;
  ASSERT_TRUE(mlir::succeeded(
      restateCertificate(systemIn(*reduced), systemIn(*whole), unlimited)));
  Certificate certificate = *readVerdict(systemIn(*reduced))->certificate;
  EXPECT_EQ(certificate.kind, "formula");
  EXPECT_NE(certificate.trusts.find("reduction of the net"), std::string::npos);
  EXPECT_NE(certificate.script.find("stands for the choices 1 0 1 1."),
            std::string::npos);
  EXPECT_EQ(confirm(certificate, findSolvers("z3"), {}).outcome, Outcome::Yes);

  std::string &script = certificate.script;
  size_t start = script.find("|counter a|) 3)");
  script.replace(script.find('3', start), 1, "4");
  EXPECT_EQ(confirm(certificate, findSolvers("z3"), {}).outcome, Outcome::No);
}
