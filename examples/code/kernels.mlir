// Two kernels on buffers of unknown size.

func.func @matmul(%a: memref<?x?xi32>, %b: memref<?x?xi32>, %c: memref<?x?xi32>) {
  linalg.matmul ins(%a, %b : memref<?x?xi32>, memref<?x?xi32>) outs(%c : memref<?x?xi32>)
  return
}

func.func @convolve(%image: memref<?x?xi32>, %filter: memref<?x?xi32>, %out: memref<?x?xi32>) {
  linalg.conv_2d ins(%image, %filter : memref<?x?xi32>, memref<?x?xi32>) outs(%out : memref<?x?xi32>)
  return
}
