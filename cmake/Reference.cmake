# The target `docs` regenerates docs/reference. A test checks that it is current.

set(pages "")
function(cprog_reference page source)
  cprog_tablegen(${source} reference/${page}.md ${ARGN})
  set(pages ${pages} ${CPROG_GENERATED_DIR}/reference/${page}.md PARENT_SCOPE)
endfunction()

cprog_reference(cprog-dialect dialects/CProg/CProg.td -gen-dialect-doc)
cprog_reference(vass-dialect dialects/VASS/VASS.td -gen-dialect-doc)
foreach(group IN ITEMS Analysis Conversion Pipelines Transforms)
  string(TOLOWER ${group} name)
  cprog_reference(${name}-passes include/cprog/${group}/Passes.td -gen-pass-doc)
endforeach()

add_custom_target(docs
  COMMAND ${CMAKE_COMMAND} -E copy ${pages} ${PROJECT_SOURCE_DIR}/docs/reference)
add_dependencies(docs cprog-headers)
