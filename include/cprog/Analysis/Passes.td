#ifndef CPROG_ANALYSIS_PASSES_TD
#define CPROG_ANALYSIS_PASSES_TD

include "mlir/Pass/PassBase.td"

def VASSReach : Pass<"vass-reach"> {
  let summary = "Decides each system, and attaches `vass.verdict`";
  let description = [{
    The attribute is a dictionary with `verdict` and `route`. For `reachable`
    it has the `initial` values other than 0, and the `run` as source choices.
    For `unknown` it has a `reason`. `cprog::readVerdict` decodes it. A mistake
    of an engine is a warning. After `vass-start-trail`, an `unreachable` has a
    `model`: by the name of a state, an SMT-LIB term that holds there.

    A run to a `failure` has that `assertion`. An earlier one may fail on the way,
    as `cprog::checkOnSource` finds. With `each`, the attribute is `vass.verdicts`,
    an array of such dictionaries with one for each assertion that has a transition,
    and one for the target. `cprog::readVerdicts` decodes it.

    ```mlir
    vass.system @seven {
      %x = vass.counter "x"
      vass.state @p
      vass.init @p where %x == 0
      vass.target @p where %x == 7
      vass.transition @p -> @p do %x = %x + 1 choices [1 at 4:1]
    }
    ```
  }];
  let options = [
    Option<"route", "route", "std::string", "\"auto\"",
           "The only procedure to use">,
    Option<"timeout", "timeout", "double", "60",
           "Seconds per system, or 0 for no limit">,
    Option<"threads", "threads", "unsigned", "0",
           "Engines that run at a time, or 0 for one per core">,
    Option<"explain", "explain", "bool", "false",
           "Attach a short `invariant`, and those of the `loops`, for people">,
    Option<"certify", "certify", "bool", "false",
           "Attach an SMT-LIB `certificate` for `unreachable`">,
    Option<"abandonEngines", "abandon-engines", "bool", "false",
           "Do not wait for cancelled engines; the process must end by `_exit`">,
    Option<"strict", "strict", "bool", "false",
           "Look for mistakes of the engines, and fail on any">,
    Option<"equations", "equations", "bool", "false",
           "Word `why` and `reason` for the equations that the system encodes">,
    Option<"each", "each", "bool", "false",
           "Answer for each assertion, and for the target">,
    Option<"effort", "effort", "double", "0",
           "Milliseconds per question, by work on one thread, or 0 for no limit">,
    Option<"growingRepeats", "growing-repeats", "bool", "false",
           "Let counts and values in the `run` vary with the rounds around them">,
    Option<"glanceAtNets", "glance-at-nets", "bool", "false",
           "Give up early on a net, so that `vass-reduce-net` may have its turn">
  ];
}

def CProgCompare : Pass<"cprog-compare", "::mlir::ModuleOp"> {
  let summary = "Compares each program and system with equations, and attaches `cprog.comparison`";
  let description = [{
    The equations are a program without statements. Its counters are the unknowns,
    and its `init` and `target` are the conditions on them. The unknown `x` is the
    counter `x` at the start, and `x'` the same at the end, or the one that
    `vass.ends` names for it. The pipeline `cprog-encodes` reads them from a file.

    The attribute is a dictionary with the `verdict`, which is `equivalent`,
    `different` or `unknown`, and with `sound` and `complete` for the halves that are
    proved. A `difference` has the `values` of the unknowns. If it is `extra`, it has
    `initial` and `run`, where a choice of a system is the position of a transition.
    If it is `missing`, it has a `cause`. `cprog::readComparison` decodes it.

    Run it before any pass that simplifies, since those keep only reachability.

    ```mlir
    cprog.program @twice {
      %x = cprog.counter "x"
      %y = cprog.counter "y"
      cprog.init %x >= 0
      cprog.loop {
        cprog.update %x = %x - 1, %y = %y + 2
      }
      cprog.zero %x
    }
    cprog.program @equations {
      %x = cprog.counter "x" natural
      %y = cprog.counter "y'" natural
      cprog.target %y == 2 * %x
    }
    ```
  }];
  let options = [
    Option<"equations", "equations", "std::string", "\"equations\"",
           "The name of the program that has the equations">,
    Option<"route", "route", "std::string", "\"auto\"",
           "The only procedure to use for questions of reachability">,
    Option<"timeout", "timeout", "double", "60",
           "Seconds per comparison, or 0 for no limit">,
    Option<"threads", "threads", "unsigned", "0",
           "Engines that run at a time, or 0 for one per core">,
    Option<"explain", "explain", "bool", "false",
           "Attach the invariants, rounds and ranks of the `loops`, for people">,
    Option<"certify", "certify", "bool", "false",
           "Attach an SMT-LIB `certificate` for `equivalent`">,
    Option<"abandonEngines", "abandon-engines", "bool", "false",
           "Do not wait for cancelled engines; the process must end by `_exit`">,
    Option<"strict", "strict", "bool", "false",
           "Look for mistakes of the methods, and fail on any">,
    Option<"growingRepeats", "growing-repeats", "bool", "false",
           "Let counts and values in the `run` vary with the rounds around them">
  ];
}

def VASSSummarise : Pass<"vass-summarise"> {
  let summary = "Attaches `vass.summary` to the state that heads each loop";
  let description = [{
    It works from the innermost loops outwards. Where a loop has a closed form,
    the summary is `exact`, and its `cases` are all that one or more rounds do.
    In them `#1`, `#2`, ... are numbers of rounds. Any other outermost loop gets
    `steps`: a system with resets on sums of the counters, which has all its
    runs and perhaps more. A counter that nothing reads before it is set again
    is left out.

    With `relation`, the summary also has an SMT-LIB definition of `reach` on
    the values before and after any number of rounds. For `steps` those are the
    values of the sums, and the formula is the monoid route's.

    ```mlir
    vass.system @triangle {
      %i = vass.counter "i"
      %s = vass.counter "s"
      vass.state @p
      vass.init @p where %i == 0 and %s == 0
      vass.target @p where %s == 55
      vass.transition @p -> @p when %i < 100 do %i = %i + 1, %s = %s + %i
    }
    ```
  }];
  let options = [
    Option<"relation", "relation", "bool", "false",
           "Add each summary as an SMT-LIB `relation`">,
    Option<"timeout", "timeout", "double", "60",
           "Seconds per system, or 0 for no limit">
  ];
}

def VASSClassify : Pass<"vass-classify"> {
  let summary = "Classifies each system, and attaches `vass.class`";
  let description = [{
    The attribute is a dictionary with the `class` of the matrices, whether
    their monoid is `finite`, its `size` and `norm`, what that means, and the
    favoured `route`. `cprog::readClassification` decodes it.

    ```mlir
    vass.system @swap {
      %x = vass.counter "x"
      %y = vass.counter "y"
      vass.state @p
      vass.init @p
      vass.target @p
      vass.transition @p -> @p do %x = %y, %y = %x
    }
    ```
  }];
  let options = [
    Option<"timeout", "timeout", "double", "60",
           "Seconds per system, or 0 for no limit">
  ];
}

#endif // CPROG_ANALYSIS_PASSES_TD
