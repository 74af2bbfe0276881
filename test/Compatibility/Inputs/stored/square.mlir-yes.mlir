module {
  cprog.program @main {
    %z = cprog.counter "z"
    %x = cprog.counter "x"
    %y = cprog.counter "y"
    %left = cprog.counter "left" local
    %x2 = cprog.counter "x2" local
    %abs_z = cprog.counter "abs_z" local
    %right = cprog.counter "right" local
    %abs_z_x = cprog.counter "abs_z_x" local
    %z_x = cprog.counter "z_x" local
    cprog.init %x >= 0 and %y >= 0 mentions(%z)
    cprog.update %left = %x
    cprog.square %left into %x2
    cprog.target 11 * %y == %x2 - 5
    cprog.update %abs_z = %z
    cprog.if %z <= -1 then {
      cprog.update %abs_z = -%abs_z
    }
    cprog.update %left = %abs_z
    cprog.update %right = %x
    cprog.multiply %left with %right into %abs_z_x
    cprog.update %z_x = %abs_z_x
    cprog.if %z <= -1 then {
      cprog.update %z_x = -%z_x
    }
    cprog.target %z_x <= -7
  }
}
