cprog_library(CProgPortfolio
  SOURCES
    Classify.cpp
    Decide.cpp
    Race.cpp
    Routes.cpp
  USES ${CPROG_ENGINES} Threads::Threads)
