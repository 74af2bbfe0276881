cprog_tool(cprog-gen SOURCES Automaton.cpp Equations.cpp Main.cpp Post.cpp USES CProgImport)
