// RUN: cprog-opt %s --split-input-file --allow-unregistered-dialect --cprog-discharge-asserts --verify-diagnostics -o %t
// RUN: FileCheck %s --implicit-check-not='"goes"' < %t
// RUN: grep -c '"stays"' %t | grep -x $(grep -c '^ *cf.assert.*"stays"' %s)

// Nothing else changes.
// RUN: grep -v '// expected' %s > %t.mlir
// RUN: cprog-opt %t.mlir --split-input-file --allow-unregistered-dialect | grep -v '"goes"' | diff - %t

// RUN: cprog-opt %t.mlir --split-input-file --allow-unregistered-dialect -o /dev/null \
// RUN:   --cprog-discharge-asserts='remarks=false warnings=false' 2>&1 | count 0

// CHECK-LABEL: @implied
func.func @implied(%x: i8) {
  %c7 = arith.constant 7 : i8
  %c9 = arith.constant 9 : i8
  %is7 = arith.cmpi ne, %x, %c7 : i8
  // expected-warning @below {{this assertion can fail if 'implied' is called with arg0 = 7}}
  cf.assert %is7, "stays"
  // expected-remark @below {{erased this assertion, since no run fails it: arg0 != 7}}
  cf.assert %is7, "goes"
  %next = arith.addi %x, %c9 : i8
  %grows = arith.cmpi sgt, %next, %x : i8
  // expected-warning-re @below {{with arg0 = {{119|12[0-7]}}}}
  cf.assert %grows, "stays"
  return
}

// -----

// No range shows this one.
func.func @triangle(%n: i16) {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %end = arith.extui %n : i16 to i64
  %sum = scf.for %i = %c0 to %end step %c1 iter_args(%s = %c0) -> i64 : i64 {
    %t = arith.addi %s, %i overflow<nsw> : i64
    scf.yield %t : i64
  }
  %less = arith.subi %end, %c1 : i64
  %product = arith.muli %end, %less : i64
  %twice = arith.addi %sum, %sum : i64
  %ok = arith.cmpi eq, %twice, %product : i64
  // expected-remark @below {{erased}}
  cf.assert %ok, "goes"
  return
}

// -----

func.func private @fine_for_all_callers(%x: i32) {
  %c0 = arith.constant 0 : i32
  %ok = arith.cmpi ne, %x, %c0 : i32
  // expected-remark @below {{erased}}
  cf.assert %ok, "goes"
  return
}

func.func private @fine_for_one_caller(%x: i32) {
  %c2 = arith.constant 2 : i32
  %ok = arith.cmpi ne, %x, %c2 : i32
  // expected-warning @below {{if 'second' is called}}
  cf.assert %ok, "stays"
  return
}

func.func @public(%x: i32) {
  %c0 = arith.constant 0 : i32
  %ok = arith.cmpi ne, %x, %c0 : i32
  // expected-warning @below {{if 'public' is called with arg0 = 0}}
  cf.assert %ok, "stays"
  return
}

func.func private @escapes(%x: i32) {
  %c0 = arith.constant 0 : i32
  %ok = arith.cmpi ne, %x, %c0 : i32
  // expected-warning @below {{if 'escapes' is called with arg0 = 0}}
  cf.assert %ok, "stays"
  return
}

func.func @first() -> ((i32) -> ()) {
  %c1 = arith.constant 1 : i32
  call @fine_for_all_callers(%c1) : (i32) -> ()
  call @fine_for_one_caller(%c1) : (i32) -> ()
  call @public(%c1) : (i32) -> ()
  call @escapes(%c1) : (i32) -> ()
  %address = constant @escapes : (i32) -> ()
  return %address : (i32) -> ()
}

func.func @second() {
  %c2 = arith.constant 2 : i32
  call @fine_for_all_callers(%c2) : (i32) -> ()
  call @fine_for_one_caller(%c2) : (i32) -> ()
  return
}

// -----

// Only the recursive call fails it, and nothing is known after that call.
func.func private @descend(%x: i32) {
  %c1 = arith.constant 1 : i32
  %c5 = arith.constant 5 : i32
  %ok = arith.cmpi ne, %x, %c5 : i32
  // expected-warning @below {{if 'start' is called}}
  cf.assert %ok, "stays"
  %less = arith.subi %x, %c1 : i32
  call @descend(%less) : (i32) -> ()
  return
}

func.func @start() {
  %c9 = arith.constant 9 : i32
  call @descend(%c9) : (i32) -> ()
  return
}

// -----

// Poison that nothing uses is no undefined behaviour.
func.func @speculated(%x: i8) -> i8 {
  %c1 = arith.constant 1 : i8
  %top = arith.constant 127 : i8
  %next = arith.addi %x, %c1 overflow<nsw> : i8
  %ok = arith.cmpi ne, %x, %top : i8
  // expected-warning @below {{with arg0 = 127}}
  cf.assert %ok, "stays"
  %grows = arith.cmpi sgt, %next, %x : i8
  // expected-remark @below {{erased}}
  cf.assert %grows, "goes"
  return %next : i8
}

// The assertion is what keeps the division defined.
func.func @guarded(%x: i32, %y: i32) -> i32 {
  %c0 = arith.constant 0 : i32
  %ok = arith.cmpi ne, %y, %c0 : i32
  // expected-warning @below {{arg1 = 0}}
  cf.assert %ok, "stays"
  %q = arith.divui %x, %y : i32
  return %q : i32
}

// -----

memref.global "private" @counted : memref<i32> = dense<0>
memref.global "private" @fixed : memref<i32> = dense<0>
memref.global @shared : memref<i32> = dense<0>
func.func private @unknown() -> i32

// The second call fails.
func.func @once() {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %fixed = memref.get_global @fixed : memref<i32>
  %f = memref.load %fixed[] : memref<i32>
  %unchanged = arith.cmpi eq, %f, %c0 : i32
  // expected-remark @below {{erased}}
  cf.assert %unchanged, "goes"
  %counted = memref.get_global @counted : memref<i32>
  %c = memref.load %counted[] : memref<i32>
  %first = arith.cmpi eq, %c, %c0 : i32
  cf.assert %first, "stays"
  memref.store %c1, %counted[] : memref<i32>
  return
}

func.func @written_elsewhere(%alias: memref<i32>) {
  %c0 = arith.constant 0 : i32
  %c1 = arith.constant 1 : i32
  %shared = memref.get_global @shared : memref<i32>
  memref.store %c0, %shared[] : memref<i32>
  %any = call @unknown() : () -> i32
  %a = memref.load %shared[] : memref<i32>
  %after_call = arith.cmpi eq, %a, %c0 : i32
  cf.assert %after_call, "stays"
  memref.store %c1, %alias[] : memref<i32>
  %b = memref.load %shared[] : memref<i32>
  %after_store = arith.cmpi eq, %b, %c0 : i32
  cf.assert %after_store, "stays"
  return
}

// -----

// What is not modelled gets neither a remark nor a warning.
func.func @unmodelled(%data: memref<4xi32>, %x: f32, %flag: i1) {
  %c0 = arith.constant 0 : index
  %zero = arith.constant 0 : i32
  %loaded = memref.load %data[%c0] : memref<4xi32>
  %ok = arith.cmpi eq, %loaded, %zero : i32
  cf.assert %ok, "stays"
  %is_number = arith.cmpf oeq, %x, %x : f32
  cf.assert %is_number, "stays"
  "other.region"() ({
  ^entry(%any: i1):
    cf.assert %any, "stays"
    "other.end"() : () -> ()
  }) : () -> ()
  return
}

// -----

// Whichever round comes first may fail.
func.func @parallel(%n: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c5 = arith.constant 5 : index
  %c6 = arith.constant 6 : index
  scf.parallel (%i) = (%c0) to (%n) step (%c1) {
    %not5 = arith.cmpi ne, %i, %c5 : index
    // expected-warning @below {{can fail}}
    cf.assert %not5, "stays"
    %not6 = arith.cmpi ne, %i, %c6 : index
    // expected-warning @below {{can fail}}
    cf.assert %not6, "stays"
    %inside = arith.cmpi ult, %i, %n : index
    // expected-remark @below {{erased}}
    cf.assert %inside, "goes"
  }
  return
}
