import os
import sys

import lit.formats

config = globals()["config"]

config.name = "cprog"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".cprog", ".dioph", ".mlir", ".spec", ".test"]
config.excludes = ["Inputs"]
config.test_source_root = os.path.join(config.source_root, "test")
config.test_exec_root = os.path.join(config.build_root, "test")

config.environment["PATH"] = os.pathsep.join(
    [os.path.join(config.build_root, "test", "bin"), os.path.join(config.build_root, "bin"),
     config.llvm_tools, os.environ["PATH"]])
config.environment["PYTHONDONTWRITEBYTECODE"] = "1"
config.environment["LC_ALL"] = "C.UTF-8"

if config.sanitizers:
    config.available_features.add("sanitized")

config.substitutions += [
    ("%property", "%python %root/test/Property/check.py %t"),
    ("%horn", "%python %root/test/Horn/check.py %t"),
    ("%nets", "%python %root/test/Nets/compare.py %t"),
    ("%planted", "%python %root/test/Property/planted.py %t"),
    ("%long-runs", "%python %root/test/Property/long_runs.py %t"),
    ("%python", sys.executable),
    ("%examples", "%root/examples"),
    ("%root", config.source_root),
    ("%faulty-z3", "env LD_PRELOAD=%build/lib/libfaulty-z3.so"),
    # `cprogc` itself always has --strict.
    ("%lenient", "%build/bin/cprogc"),
    ("%build", config.build_root),
    ("%cxx", config.compiler),
    ("%flint-headers", config.flint_headers),
    ("%loadable", config.loadable),
    # `%exits 2 command` passes if the command ends with exactly that status.
    ("%exits", "sh -c '\"$@\"; test $? = $0'"),
]
