cprog_library(CProgMath
  SOURCES
    Budget.cpp
    Condition.cpp
    Graph.cpp
    Integer.cpp
    LinearExpr.cpp
    Polynomials.cpp
    Update.cpp
    Vector.cpp
  USES LLVM ${CPROG_gmp_LIBRARY} ${CPROG_flint_LIBRARY})
