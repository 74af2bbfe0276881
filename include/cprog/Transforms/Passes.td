#ifndef CPROG_TRANSFORMS_PASSES_TD
#define CPROG_TRANSFORMS_PASSES_TD

include "mlir/Pass/PassBase.td"

def VASSFuse : Pass<"vass-fuse"> {
  let summary = "Joins the transitions on both sides of a state";
  let description = [{
    Removes a state that has one way in or one way out, unless that makes the
    system much larger. The number of transitions never grows.

    ```mlir
    vass.system @line {
      %x = vass.counter "x"
      vass.state @p
      vass.state @q
      vass.state @r
      vass.init @p where %x == 0
      vass.target @r where %x == 2
      vass.transition @p -> @q do %x = %x + 1
      vass.transition @q -> @r do %x = 2 * %x
    }
    ```
  }];
}

def VASSAccelerate : Pass<"vass-accelerate"> {
  let summary = "Replaces loops by single steps, where those are affine";
  let description = [{
    A loop that is alone at its state becomes a step with an input that counts
    its rounds, beside a step for no round. The pass fuses as it goes, so that
    an outer loop gets its turn once its inner ones are gone. The runs stay
    exactly the same. `vass-summarise` describes the loops that it leaves.

    ```mlir
    vass.system @count {
      %i = vass.counter "i"
      %n = vass.counter "n"
      vass.state @p
      vass.state @q
      vass.init @p where %i == 0
      vass.target @q where %i == 7
      vass.transition @p -> @p when %i < %n do %i = %i + 1 choices [1 at 4:1]
      vass.transition @p -> @q when %i >= %n choices [0 at 4:1]
    }
    ```
  }];
}

def VASSRemoveDead : Pass<"vass-remove-dead"> {
  let summary = "Removes the states and counters that cannot matter";
  let description = [{
    A state is dead if no path from the start to the end visits it. A counter
    is dead if it is constant, or if no guard and no target depends on it.

    ```mlir
    vass.system @spare {
      %x = vass.counter "x"
      %y = vass.counter "y"
      vass.state @p
      vass.state @trap
      vass.init @p where %x == 0 and %y == 5
      vass.target @p where %x == 2
      vass.transition @p -> @p do %x = %x + 1, %y = 2 * %y
      vass.transition @p -> @trap
    }
    ```
  }];
  let options = [
    Option<"keepCounters", "keep-counters", "bool", "false",
           "Remove only states and transitions">
  ];
}

def VASSClearDead : Pass<"vass-clear-dead"> {
  let summary = "Gives a counter one value wherever it does not matter";
  let description = [{
    That is a value that it may start with. Configurations which differ only in
    such counters then are one. The pass leaves alone a system with natural
    counters or without a guard on a cycle, whose class the resets could change.

    ```mlir
    vass.system @scratch {
      %x = vass.counter "x"
      %t = vass.counter "t"
      vass.state @p
      vass.state @q
      vass.state @r
      vass.init @p where %x == 0
      vass.target @r where %x == 7
      vass.transition @p -> @q when %x <= 9 do %t = %x + 1
      vass.transition @q -> @p do %x = %x + %t
      vass.transition @p -> @r
    }
    ```
  }];
}

def VASSReduceNet : Pass<"vass-reduce-net"> {
  let summary = "Shrinks a Petri net, as far as its target allows";
  let description = [{
    It takes a system with natural counters and one state before its end, whose
    guards bound single counters, and whose updates add or assign constants. It

    - removes the transitions that can never fire, that cannot help towards the
      target, or that ask more than another for the same effect;
    - keeps one of the places that all transitions change alike;
    - joins the transitions that fill a place with those that empty it, if one of
      the two can wait for the other, or if nothing else can fire between them;
    - replaces the parts of the target that the state equation settles.

    A joined transition has the choices of its parts. After `vass-start-trail` the
    pass keeps to the reductions whose invariants it can take back. It marks the
    system with `vass.reduced`, and leaves the idle counters to `vass-remove-dead`.

    ```mlir
    vass.system @relay {
      %a = vass.counter "a" natural
      %b = vass.counter "b" natural
      %c = vass.counter "c" natural
      vass.state @p
      vass.state @q
      vass.init @p where %a == 5 and %b == 0 and %c == 0
      vass.target @q where %c >= 3
      vass.transition @p -> @p do %a = %a - 1, %b = %b + 1 choices [0 at 1:1]
      vass.transition @p -> @p do %b = %b - 1, %c = %c + 1 choices [1 at 1:1]
      vass.transition @p -> @q choices [2 at 1:1]
    }
    ```
  }];
}

def VASSSolveInputs : Pass<"vass-solve-inputs"> {
  let summary = "Removes the free inputs that guards determine";
  let description = [{
    An equation gives an input its value, which makes the update affine. Where
    the equations stand in disjunctions, the transition becomes one for each
    case, unless those are many or large.

    The choices then refer to a record in `vass.run_trail`, from which
    `vass-reach` finds the values that the source's `havoc` must give.

    ```mlir
    vass.system @steps {
      %x = vass.counter "x"
      vass.state @p
      vass.init @p where %x == 0
      vass.target @p where %x == 7
      vass.transition @p -> @p with in0 when in0 == %x + 2 or in0 == 3 * %x + 1 do %x = in0 choices [in0 at 3:1]
    }
    ```
  }];
}

def VASSSplitStates : Pass<"vass-split-states"> {
  let summary = "Turns the counters that act as a program counter into states";
  let description = [{
    Those start at a constant, and get only constants, or inputs that are 0 or 1.
    Each state becomes one for each of their values there, and the inputs are
    solved as by `vass-solve-inputs`. Nothing changes if a step leaves one of the
    counters open, or if the system would grow much larger. Afterwards no guard
    reads them.

    ```mlir
    vass.system @turns {
      %x = vass.counter "x"
      %pc = vass.counter "pc"
      vass.state @p
      vass.init @p where %x == 0 and %pc == 0
      vass.target @p where %x == 7 and %pc == 1
      vass.transition @p -> @p when %pc == 0 do %x = %x + 3, %pc = 1
      vass.transition @p -> @p when %pc == 1 do %x = %x - 1, %pc = 0
    }
    ```
  }];
}

def VASSRemoveQuotients : Pass<"vass-remove-quotients"> {
  let summary = "Compares a dividend in place of its quotient";
  let description = [{
    `x / 10 <= y` becomes `x <= 10 * y + 9`. A quotient goes if only such
    comparisons read it. A loop then has no steps of ten rounds to follow.

    ```mlir
    vass.system @tens {
      %x = vass.counter "x"
      vass.state @p
      vass.init @p where %x == 0
      vass.target @p where %x == 70
      vass.transition @p -> @p with in0 = %x floordiv 10 when in0 <= 5 do %x = %x + 1
    }
    ```
  }];
}

def VASSStartTrail : Pass<"vass-start-trail"> {
  let summary = "Asks for an invariant of the system as it is now";
  let description = [{
    From here on the passes of `cprog-simplify` note in `vass.invariant_trail`
    how an invariant of their result gives one of what they got. For
    `unreachable`, `vass-reach` follows that back and attaches a `model`. Any
    other pass that changes the system ends the trail.

    ```mlir
    vass.system @even {
      %x = vass.counter "x"
      vass.state @p
      vass.init @p where %x == 0
      vass.target @p where %x == 7
      vass.transition @p -> @p do %x = %x + 2
    }
    ```
  }];
  let options = [
    Option<"certify", "certify", "bool", "false",
           "In place of a model, have a certificate state the system as it is "
           "now, which `vass.origin` keeps">
  ];
}

def VASSRemoveInputs : Pass<"vass-remove-inputs"> {
  let summary = "Replaces each input by a reset and two loops";
  let description = [{
    A counter starts from 0, and one loop raises it and one lowers it. That is
    the counter which gets the input, if nothing needs its old value, and else a
    new one. An input of one sign needs one loop. For a quotient, a guard then
    tests the remainder.

    ```mlir
    vass.system @halve {
      %x = vass.counter "x"
      vass.state @p
      vass.state @q
      vass.init @p where %x == 0
      vass.target @q where %x == 3
      vass.transition @p -> @q with in0, in1 = in0 floordiv 2 do %x = in1 choices [in0 at 3:1]
    }
    ```
  }];
}

def VASSDeferGuards : Pass<"vass-defer-guards"> {
  let summary = "Moves the guards outside cycles into the target";
  let description = [{
    Such a transition fires at most once. It copies each compared sum to a
    fresh counter, whose start value passes the test. A guard on a cycle stays.

    ```mlir
    vass.system @tested {
      %x = vass.counter "x"
      vass.state @p
      vass.state @q
      vass.init @p where %x >= 0
      vass.target @q where %x == 1
      vass.transition @p -> @q when %x == 0 do %x = %x + 1
    }
    ```
  }];
}

def VASSReduceMonoid : Pass<"vass-reduce-monoid"> {
  let summary = "Reduces a finite monoid to identity matrices (Theorem 3.1)";
  let description = [{
    The result has 2d counters, and simulates the system backwards. Its states
    are the reachable pairs of a state and the product of the matrices still to
    come. The second half of the counters collects the final values. At the
    start, loops move the first half over, through the whole product. It fails
    on a guard, on an input and on an infinite monoid.

    ```mlir
    vass.system @swap {
      %x = vass.counter "x"
      %y = vass.counter "y"
      vass.state @p
      vass.init @p where %x == 1 and %y == 0
      vass.target @p where %x == 3 and %y == 2
      vass.transition @p -> @p do %x = %y + 1, %y = %x
    }
    ```
  }];
}

def VASSCoverToReach : Pass<"vass-cover-to-reach"> {
  let summary = "Turns bounds in the target into exact values";
  let description = [{
    Loops in a new last state lower each counter that has only a lower bound,
    raise each that has only an upper one, and do both to each that is free.

    ```mlir
    vass.system @cover {
      %x = vass.counter "x"
      vass.state @p
      vass.init @p where %x == 0
      vass.target @p where %x >= 5
      vass.transition @p -> @p do %x = %x + 3
    }
    ```
  }];
}

def VASSToOneCounter : Pass<"vass-to-one-counter"> {
  let summary = "Reduces an all-ones system to a one-counter net (section 7.1)";
  let description = [{
    The counter is the sum of the old ones. New transitions guess its start
    value, and test whether additions can finish the run after a last all-ones
    step. One more leads straight to the end if additions alone suffice. Those
    stand for many runs, so the net has the verdict but not the choices. A set
    of sums with long periods is exact only as far as the verdict depends on it.

    ```mlir
    vass.system @doubling {
      %x = vass.counter "x"
      %y = vass.counter "y"
      vass.state @p
      vass.init @p where %x == 1 and %y == 0
      vass.target @p where %x == 8
      vass.transition @p -> @p do %x = %x + %y, %y = %x + %y
    }
    ```
  }];
}

def VASSRelax : Pass<"vass-relax"> {
  let summary = "Takes the integer relaxation";
  let description = [{
    Natural counters need only start and end at 0 or above, and guards on
    cycles go. If the result misses its target, so does the system.

    ```mlir
    vass.system @guarded {
      %x = vass.counter "x"
      vass.state @p
      vass.init @p where %x == 0
      vass.target @p where %x == 5
      vass.transition @p -> @p when %x <= 2 do %x = %x + 1
    }
    ```
  }];
}

def VASSNumberChoices : Pass<"vass-number-choices"> {
  let summary = "Makes the system its own source";
  let description = [{
    The choice of each transition becomes its position among those that leave
    its state, and then its free inputs, so that a witness speaks of this system.

    ```mlir
    vass.system @fork {
      vass.state @p
      vass.state @q
      vass.init @p
      vass.target @q
      vass.transition @p -> @p
      vass.transition @p -> @q
    }
    ```
  }];
}

#endif // CPROG_TRANSFORMS_PASSES_TD
