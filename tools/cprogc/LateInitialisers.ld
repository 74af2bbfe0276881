/* Keeps the initialisers of the libraries that work on LLVM IR from running at
   the start. LateInitialisers.cpp runs them. */
SECTIONS {
  .late_initialisers : {
    cprogLateBegin = .;
    KEEP(*libLLVMAnalysis.a:*(.init_array))
    KEEP(*libLLVMAsmParser.a:*(.init_array))
    KEEP(*libLLVMBitReader.a:*(.init_array))
    KEEP(*libLLVMCore.a:*(.init_array))
    KEEP(*libLLVMFrontendOpenMP.a:*(.init_array))
    KEEP(*libLLVMMC.a:*(.init_array))
    KEEP(*libLLVMProfileData.a:*(.init_array))
    KEEP(*libLLVMRemarks.a:*(.init_array))
    KEEP(*libLLVMScalarOpts.a:*(.init_array))
    KEEP(*libLLVMTransformUtils.a:*(.init_array))
    cprogLateEnd = .;
  }
} INSERT BEFORE .data;
