#include "cprog/Pipelines/Pipelines.h"

#include "mlir/Tools/Plugins/DialectPlugin.h"
#include "mlir/Tools/Plugins/PassPlugin.h"

#include <mutex>

/// Either way of loading the plugin registers the passes, and both may be used.
static void registerPassesOnce() {
  static std::once_flag once;
  std::call_once(once, cprog::registerPasses);
}

extern "C" mlir::DialectPluginLibraryInfo mlirGetDialectPluginInfo() {
  return {MLIR_PLUGIN_API_VERSION, "CProg", CPROG_VERSION,
          [](mlir::DialectRegistry *registry) {
            cprog::registerDialects(*registry);
            registerPassesOnce();
          }};
}

extern "C" mlir::PassPluginLibraryInfo mlirGetPassPluginInfo() {
  return {MLIR_PLUGIN_API_VERSION, "CProg", CPROG_VERSION, registerPassesOnce};
}
