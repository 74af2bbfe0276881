#include "Analyse.h"

#include "cprog/Bridge/Bridge.h"
#include "cprog/Math/SharedLibrary.h"

using namespace mlir;
using namespace cprog;

LogicalResult
cprog::analyseSystems(Operation *root, StringRef verb,
                      function_ref<LogicalResult(vass::SystemOp)> analyse) {
  bool isIdle = true;
  LogicalResult result = forEachSystem(root, [&](vass::SystemOp system) {
    isIdle = false;
    return analyse(system);
  });
  if (!isIdle) {
    for (const std::string &sentence : missingLibraries())
      emitWarning(root->getLoc(), sentence);
    return result;
  }
  InFlightDiagnostic warning = emitWarning(root->getLoc());
  warning << "there is no 'vass.system' to " << verb;
  root->walk([&](ProgramOp program) {
    warning.attachNote(program.getLoc())
        << "convert-cprog-to-vass makes one of this program";
    return WalkResult::interrupt();
  });
  return result;
}

LogicalResult cprog::checkRoute(StringRef route, Operation *root) {
  if (route == "auto" || llvm::is_contained(routeNames(), route))
    return success();
  return emitError(root->getLoc(), "there is no route '") << route << "'";
}
