cprog_library(CProgEncodings
  SOURCES
    Cause.cpp
    Compare.cpp
    Completeness.cpp
    Legs.cpp
    Needs.cpp
    Offer.cpp
    Plans.cpp
    Query.cpp
    Script.cpp
    Solutions.cpp
    Soundness.cpp
    Strategy.cpp
    StrategyProof.cpp
    Subject.cpp
    Ways.cpp
  USES CProgPortfolio)
