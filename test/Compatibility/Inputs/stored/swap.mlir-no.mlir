module {
  cprog.program @main {
    %x = cprog.counter "x"
    %y = cprog.counter "y"
    cprog.init %x == 1
    cprog.target %x == 1001 and %y == 7
    cprog.loop {
      cprog.update %x = %y + 1, %y = %x
    }
  }
}
