cprog_library(CProgDriver
  SOURCES
    Answer.cpp
    Certificates.cpp
    Code.cpp
    Comparison.cpp
    Compile.cpp
    Derivation.cpp
    Job.cpp
    Origins.cpp
    Queries.cpp
    Questions.cpp
    Reach.cpp
    Replay.cpp
    Vacuity.cpp
    Variants.cpp
  USES CProgPipelines)
