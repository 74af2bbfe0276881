cprog_library(CProgPortfolio
  SOURCES
    Classify.cpp
    Decide.cpp
    Entrants.cpp
    Race.cpp
    Reasons.cpp
    Routes.cpp
  USES ${CPROG_ENGINES} Threads::Threads)
