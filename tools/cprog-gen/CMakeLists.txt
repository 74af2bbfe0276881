cprog_tool(cprog-gen SOURCES Automaton.cpp Main.cpp Post.cpp USES CProgImport)
