cprog_library(CProgMath
  SOURCES
    Budget.cpp
    Condition.cpp
    Graph.cpp
    Inputs.cpp
    Integer.cpp
    IntegerPoint.cpp
    IntegerProgram.cpp
    Interval.cpp
    Lattice.cpp
    LinearExpr.cpp
    MatrixClass.cpp
    MinimalPolynomial.cpp
    Monoid.cpp
    PermutationGroup.cpp
    Polynomials.cpp
    Progression.cpp
    ReducedBasis.cpp
    RemoveInputs.cpp
    SharedLibrary.cpp
    ShortWords.cpp
    Simplex.cpp
    Update.cpp
    Vector.cpp
    WeberSeidl.cpp
  SHARED LLVM gmp
  USES ${CMAKE_DL_LIBS})
