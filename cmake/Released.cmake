# Keeps the released targets whole for other projects, where the layers have
# since taken code out of them.

add_library(CProgSolver INTERFACE)
target_link_libraries(CProgSolver INTERFACE CProgPortfolio)
set_property(GLOBAL APPEND PROPERTY CPROG_LIBRARIES CProgSolver)

function(cprog_still_offers target other)
  if(PROJECT_IS_TOP_LEVEL)
    set(other $<INSTALL_INTERFACE:${other}>)
  endif()
  target_link_libraries(${target} INTERFACE ${other})
endfunction()

cprog_still_offers(CProgBridge CProgSolver)
# For `vass-to-one-counter`.
cprog_still_offers(CProgTransforms CProgAnalysis)
