cprog_library(CProgPortfolio
  SOURCES
    Backing.cpp
    Classify.cpp
    Decide.cpp
    Decision.cpp
    Entrants.cpp
    Machine.cpp
    Race.cpp
    Reasons.cpp
    Routes.cpp
  USES ${CPROG_ENGINES})
