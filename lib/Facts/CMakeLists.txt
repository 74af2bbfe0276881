cprog_library(CProgFacts
  SOURCES
    FactBoard.cpp
    Finding.cpp
    Hull/Boxes.cpp
    Hull/Hull.cpp
    Hull/LatticeHull.cpp
    PetriNet.cpp
    Realise.cpp
    Runs/Encoder.cpp
    Runs/ProductSearch.cpp
    Runs/ResetFormula.cpp
    Runs/RunFormula.cpp
    Search/AbstractSearch.cpp
    Search/ConcreteSearch.cpp
    Search/Configurations.cpp
  USES CProgSmt)
