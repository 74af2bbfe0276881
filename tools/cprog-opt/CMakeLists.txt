cprog_tool(cprog-opt SOURCES Main.cpp USES CProgPipelines)
