cprog_tool(cprog-run SOURCES Main.cpp Witness.cpp USES CProgExecution)
