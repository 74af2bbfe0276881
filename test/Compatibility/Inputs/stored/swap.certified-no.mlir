module {
  vass.system @main attributes {vass.verdict = {certificate = {kind = "invariant", script = "; An inductive invariant. Every query is unsat.\0A; Check it with 'z3 FILE' or 'cvc5 --incremental FILE'.\0A(set-logic ALL)\0A(define-fun |at0 loop4| ((|now x| Int) (|now y| Int)) Bool\0A  (and (>= |now x| 1) (>= |now y| 0) (or (distinct |now x| 1001) (distinct |now y| 7)) (or (distinct |now y| 1000) (distinct |now x| 7)) (or (distinct |now x| 1000) (distinct |now y| 6)) (or (distinct |now y| 999) (distinct |now x| 6)) (or (distinct |now x| 999) (distinct |now y| 5)) (or (distinct |now y| 998) (distinct |now x| 5)) (or (distinct |now x| 998) (distinct |now y| 4)) (or (distinct |now y| 997) (distinct |now x| 4)) (or (distinct |now x| 997) (distinct |now y| 3)) (or (distinct |now y| 996) (distinct |now x| 3)) (or (distinct |now x| 996) (distinct |now y| 2)) (or (distinct |now y| 995) (distinct |now x| 2)) (or (distinct |now x| 995) (distinct |now y| 1)) (or (distinct |now y| 994) (distinct |now x| 1)) (or (distinct |now x| 994) (distinct |now y| 0))))\0A(define-fun |at1 end| ((|now x| Int) (|now y| Int)) Bool\0A  (and (>= |now x| 1) (>= |now y| 0) (or (distinct |now x| 1001) (distinct |now y| 7))))\0A(declare-const |now x| Int)\0A(declare-const |now y| Int)\0A; It holds at the start.\0A(push 1)\0A(assert (and (and (= |now x| 1) (= |now y| 0)) (not (|at0 loop4| |now x| |now y|))))\0A(check-sat)\0A(pop 1)\0A; The step at 9:5 keeps it.\0A(push 1)\0A(assert (and (|at0 loop4| |now x| |now y|) true (not (|at1 end| |now x| |now y|))))\0A(check-sat)\0A(pop 1)\0A; The step at 10:5 keeps it.\0A(push 1)\0A(assert (and (|at0 loop4| |now x| |now y|) true (not (|at0 loop4| (+ |now y| 1) |now x|))))\0A(check-sat)\0A(pop 1)\0A; It excludes the target.\0A(push 1)\0A(assert (and (|at1 end| |now x| |now y|) (and (= |now x| 1001) (= |now y| 7))))\0A(check-sat)\0A(pop 1)\0A", trusts = "the lowering of the program to the transitions that the script states"}, route = "monoid", verdict = "unreachable", why = "no cycle has a guard, and the run lies in a finite product with the monoid"}} {
    %x = vass.counter "x"
    %y = vass.counter "y"
    vass.state @loop4
    vass.state @end
    vass.init @loop4 where %x == 1 and %y == 0
    vass.target @end where %x == 1001 and %y == 7
    vass.transition @loop4 -> @end choices [0 at 4:1]
    vass.transition @loop4 -> @loop4 do %x = %y + 1, %y = %x choices [1 at 4:1]
  }
}

