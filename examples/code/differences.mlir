func.func @differences(%data: memref<?xi32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %n = memref.dim %data, %c0 : memref<?xi32>
  scf.for %i = %c0 to %n step %c1 {
    %next = arith.addi %i, %c1 : index
    %here = arith.cmpi ult, %i, %n : index
    %there = arith.cmpi ult, %next, %n : index
    cf.assert %here, "out of bounds"
    cf.assert %there, "out of bounds"
    %a = memref.load %data[%i] : memref<?xi32>
    %b = memref.load %data[%next] : memref<?xi32>
    %d = arith.subi %b, %a : i32
    memref.store %d, %data[%i] : memref<?xi32>
  }
  return
}
